namespace MbiSbm.Ingest;

/// <summary>A file on a server, with what is published about it.</summary>
internal sealed record RemoteFile(Uri Url)
{
    public long? Size { get; init; }

    /// <summary>Its MD5, SHA-1 or SHA-256 in hex; the length tells which.</summary>
    public string? Hash { get; init; }

    /// <summary>The version that is at hand. If the server still has it, nothing is downloaded.</summary>
    public string? Known { get; init; }

    internal string Name => Uri.UnescapeDataString(Url.Segments[^1]);
}

/// <summary>How a download ended.</summary>
/// <param name="Version">The file's ETag, else its time of change, if the server gives either.</param>
/// <param name="IsMissing">Whether the server has no such file.</param>
/// <param name="IsUnchanged">Whether it still has the known version, so that nothing was saved.</param>
internal sealed record Fetched(string? Version, bool IsMissing = false, bool IsUnchanged = false);
