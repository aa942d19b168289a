namespace MbiSbm.Cli;

/// <summary>A host whose words go to a terminal.</summary>
internal sealed record ConsoleHost(
    Terminal Terminal,
    TimeProvider Clock,
    Func<string, string?> Variable,
    CancellationToken Cancellation
) : Host(new(Terminal.Show), Clock, Variable, Cancellation);
