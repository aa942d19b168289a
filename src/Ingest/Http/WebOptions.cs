namespace MbiSbm.Ingest;

/// <summary>Who is asking, and how patiently.</summary>
public sealed record WebOptions
{
    public string Version { get; init; } = "0";

    /// <summary>An email address or URL that reaches the operator.</summary>
    public string? Contact { get; init; }

    /// <summary>Gives the OAuth token. It is a function so that no printout of the options can hold it.</summary>
    public Func<string?> Token { get; init; } = () => null;

    /// <summary>A host other than Wikimedia's and this machine that the token is for.</summary>
    public string? TokenHost { get; init; }

    public bool Offline { get; init; }

    /// <summary>How long a reply may take, or a download may stand still.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    public int Attempts { get; init; } = 10;

    /// <summary>Told of waits and refusals as they happen.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>The folder in which the runs of one machine share their rate budgets; null to share none.</summary>
    public string? SharedFolder { get; init; }

    /// <summary>The free bytes of the disk that a folder is on.</summary>
    internal Func<string, long> FreeBytes { get; init; } = Disk.FreeBytes;

    /// <summary>A limit below the service's own; or with a token, one above it that the account is allowed.</summary>
    public double? RequestsPerMinute { get; init; }
}
