namespace MbiSbm.Cli;

/// <summary>All that a command takes from the world around it.</summary>
/// <param name="Terminal">Where its words go.</param>
/// <param name="Clock">The time.</param>
/// <param name="Variable">The environment.</param>
/// <param name="Cancellation">Asks it to stop.</param>
internal sealed record Host(
    Terminal Terminal,
    TimeProvider Clock,
    Func<string, string?> Variable,
    CancellationToken Cancellation
)
{
    /// <summary>The folder of downloads that runs share.</summary>
    public string Cache =>
        Set("MBISBM_CACHE")
        ?? Path.Combine(
            Set("XDG_CACHE_HOME")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
            "mbisbm"
        );

    /// <summary>A variable's value, or null if it is unset or empty.</summary>
    public string? Set(string name) => Variable(name) is { Length: > 0 } value ? value : null;
}
