using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

[Experimental(Plumbing.Id)]
public enum FileUse
{
    Ranges,
    Edits,
    Network,
}

/// <summary>Says what a file is taken for, by giving it to the real readers.</summary>
/// <param name="path">The file.</param>
/// <param name="wiki">Its wiki as a recipe would name it, for dates and namespaces.</param>
/// <param name="options">What the file cannot say itself.</param>
[Experimental(Plumbing.Id)]
public sealed class InspectJob(string path, string wiki, NetworkFileOptions options)
{
    private readonly OrderedDictionary<string, string> _facts = [];
    private readonly List<string> _warnings = [];

    /// <summary>Tells its lines, and then throws if the file cannot be read.</summary>
    public void Run(FileUse? use, Action<string> tell)
    {
        FileFormat? format = Directory.Exists(path) ? null : FileFormats.Of(path);
        string? packing = null;
        if (format is not (null or FileFormat.Archive or FileFormat.Spreadsheet))
        {
            using InputFile content = new(path);
            packing = content.Packing;
        }

        tell($"format: {format?.Name() ?? "a folder"}{(packing is null ? "" : $", packed with {packing}")}");
        FileUse[] uses = use is { } given ? [given] : UsesOf(format);
        List<(FileUse Use, string Why)> refusals = [];
        foreach (FileUse tried in uses)
        {
            _facts.Clear();
            _warnings.Clear();
            try
            {
                if (Read(tried) || tried == uses[^1])
                {
                    tell($"taken for: {tried.ToString().ToLowerInvariant()}");
                    TellFindings(tell);
                    return;
                }
            }
            catch (InvalidDataException error)
            {
                refusals.Add((tried, error.Message));

                // A table with the columns of a history is one, though a row of it is wrong.
                if (tried == FileUse.Edits && _facts.ContainsValue("timestamp"))
                {
                    break;
                }
            }
        }

        TellFindings(tell);
        throw new InvalidDataException(
            refusals.DistinctBy(refusal => refusal.Why).Count() == 1
                ? refusals[0].Why
                : "The file cannot be read."
                    + string.Concat(
                        refusals.Select(refusal => $"\nAs {refusal.Use.ToString().ToLowerInvariant()}: {refusal.Why}")
                    )
        );
    }

    private static FileUse[] UsesOf(FileFormat? format) =>
        format switch
        {
            FileFormat.Html or FileFormat.Xml or FileFormat.ApiReply or FileFormat.EventStream => [FileUse.Edits],
            FileFormat.Archive => [FileUse.Edits, FileUse.Network],
            FileFormat.Delimited or FileFormat.Json or FileFormat.Parquet or FileFormat.Spreadsheet =>
                Enum.GetValues<FileUse>(),
            _ => [FileUse.Network],
        };

    private void TellFindings(Action<string> tell)
    {
        foreach (
            string line in _facts
                .Select(fact => $"{fact.Key}: {fact.Value}")
                .Concat(_warnings.Select(warning => $"warning: {warning}"))
        )
        {
            tell(line);
        }
    }

    private void Note(string subject, string fact) => _facts[subject] = fact;

    /// <summary>False for edits that might as well be a network.</summary>
    private bool Read(FileUse use)
    {
        ReadingOptions reading = new() { Encoding = options.Encoding };
        if (use == FileUse.Edits)
        {
            return FileSurvey.Edits(path, Wiki.Of(wiki), reading, Note, _warnings.Add);
        }

        if (use == FileUse.Ranges)
        {
            FileSurvey.Ranges(path, reading, Note, _warnings.Add);
            return true;
        }

        Network network = NetworkFile.Read(
            path,
            options with { Tell = Directory.Exists(path) ? null : Note, Warn = _warnings.Add }
        );
        foreach ((int number, Edge edge) in network.Edges.Take(5).Index())
        {
            string page = network.Pages[edge.Page].Id;
            string user = network.Users[edge.User].Id;
            Note($"edge {number + 1}", $"page {Table.Quote(page)}, user {Table.Quote(user)}, weight {edge.Weight}");
        }

        string nodes = $"{network.Pages.Count.Of("page", "D")}, {network.Users.Count.Of("user", "D")}";
        Note("counts", $"{nodes}, {network.EdgeCount.Of("edge", "D")}");
        return true;
    }
}
