namespace MbiSbm.Ingest;

/// <summary>Wikimedia's dumps that hold who edited what.</summary>
public enum DumpKind
{
    /// <summary>XML without the text.</summary>
    Stubs,

    /// <summary>The mediawiki_history TSV, by year or month.</summary>
    History,

    /// <summary>XML with the text.</summary>
    Content,
}

/// <param name="Kind">Null for the smallest that covers the window.</param>
/// <param name="Date">Null for the newest that is whole.</param>
public sealed record DumpChoice(DumpKind? Kind, DateOnly? Date);

/// <summary>The dump that a source was read from.</summary>
public sealed record UsedDump(string Wiki, DumpKind Kind, string Date, int Files);

/// <summary>A whole dump.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Date">Its date as its folder has it.</param>
/// <param name="Until">The first day that it does not wholly cover.</param>
/// <param name="Files">Its files, each with the times that it holds.</param>
internal sealed record Dump(DumpKind Kind, string Date, DateOnly Until, IReadOnlyList<DumpFile> Files)
{
    public RemoteFile[] For(Window window) =>
        [
            .. Files
                .Where(file => !(file.Times.To < window.From || file.Times.From > window.To))
                .Select(file => file.File),
        ];

    /// <summary>The first second that it does not cover.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public long End => new DateTimeOffset(Until, default, TimeSpan.Zero).ToUnixTimeSeconds();

    /// <summary>The times between its files that touch a window.</summary>
    public IEnumerable<(long From, long To)> Gaps(Window window) =>
        Files
            .Zip(Files.Skip(1), (one, next) => (From: one.Times.To + 1, To: next.Times.From - 1))
            .Where(gap => gap.From <= gap.To && !(gap.To < window.From || gap.From > window.To))
            .Select(gap => (gap.From!.Value, gap.To!.Value));
}

internal sealed record DumpFile(RemoteFile File, Window Times = default);
