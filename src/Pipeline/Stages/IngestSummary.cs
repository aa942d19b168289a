using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>ingest.json: counts of what the recipe selects. Outside scripts read its names.</summary>
/// <param name="Pages">Pages with an edit in the window.</param>
/// <param name="Revisions">Distinct revisions.</param>
/// <param name="IpEditors">Distinct addresses.</param>
/// <param name="Located">Those of them that have a location.</param>
/// <param name="Editors">Editors by kind. Each edit whose editor is hidden counts as one.</param>
/// <param name="RevisionsByKind">Revisions by the kind of their editor.</param>
/// <param name="Skipped">What was left out, by reason.</param>
/// <param name="MissingPages">Titles that the wiki has no page for.</param>
/// <param name="FailedPages">Pages whose history could not be fetched whole.</param>
internal sealed record IngestSummary(
    int Pages,
    long Revisions,
    long IpEditors,
    long Located,
    Dictionary<string, long> Editors,
    Dictionary<string, long> RevisionsByKind,
    SortedDictionary<string, long> Skipped,
    IReadOnlyList<string> MissingPages,
    IReadOnlyList<FailedPage> FailedPages
)
{
    public const string FileName = "ingest.json";

    public bool Complete => FailedPages.Count == 0;

    /// <summary>The times of the first and the last edit, where they are known.</summary>
    public string? FirstEdit { get; init; }

    public string? LastEdit { get; init; }

    public IReadOnlyList<UsedDump>? Dumps { get; init; }

    /// <summary>Every warning about the recipe, the edits and the network.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static IngestSummary Of(IngestResult result)
    {
        DatasetSummary dataset = result.Dataset.Summary;
        long EditorsOf(EditorKind kind) =>
            kind == EditorKind.Hidden ? dataset.Revisions[(int)kind] : dataset.Editors[(int)kind];
        static string Shown(string title) => Titles.IsPersonal(title, null) ? "(a user's page)" : title;
        return new(
            dataset.Pages,
            dataset.Revisions.Sum(),
            EditorsOf(EditorKind.Ip),
            result.Located,
            Enum.GetValues<EditorKind>().ToDictionary(kind => kind.Name(), EditorsOf),
            Enum.GetValues<EditorKind>().ToDictionary(kind => kind.Name(), kind => dataset.Revisions[(int)kind]),
            dataset.Skipped,
            [.. result.Missing.Select(page => $"{page.Wiki}:{Shown(page.Title)}")],
            [.. result.Failed.Select(page => page with { Title = Shown(page.Title) })]
        )
        {
            Dumps = result.Dumps.Count > 0 ? result.Dumps : null,
            FirstEdit = dataset.Span.From is { } first ? Window.Format(first) : null,
            LastEdit = dataset.Span.To is { } last ? Window.Format(last) : null,
        };
    }

    public List<EditorCount> ByKind() =>
        [
            .. Editors
                .Where(kind => kind.Value > 0)
                .Select(kind =>
                    kind.Key == EditorKind.Ip.Name()
                        ? new EditorCount("IP address", kind.Value, RevisionsByKind[kind.Key], Located)
                        : new(kind.Key, kind.Value, RevisionsByKind[kind.Key], null)
                ),
        ];

    /// <summary>Whether they made a twentieth of the edits that would once have shown an address.</summary>
    private bool TemporaryAccountsMatter =>
        19 * RevisionsByKind[EditorKind.Temporary.Name()] >= RevisionsByKind[EditorKind.Ip.Name()];

    /// <summary>Why a window has few or no IP editors, and what to do about it.</summary>
    public string AboutAccounts() =>
        $"The edits are by {IpEditors.Of("IP editor")}, "
        + $"{Editors[EditorKind.Temporary.Name()].Of("temporary account")} and "
        + $"{Editors[EditorKind.Registered.Name()]:N0} registered ones. "
        + "Since 2025 Wikipedia shows temporary accounts in place "
        + "of addresses. Choose an earlier [window], or set [graph] editors = \"all\" to keep accounts as users "
        + "without a location.";

    public List<string> Doubts(MbiSbm.Pipeline.Editors kept, bool wasAsked, bool locates) =>
        [
            .. new[]
            {
                kept != MbiSbm.Pipeline.Editors.Ip || IpEditors == 0 ? null
                : TemporaryAccountsMatter ? AboutAccounts()
                : !wasAsked && RevisionsByKind[EditorKind.Registered.Name()] is var lost && 2 * lost > Revisions
                    ? $"By default only IP addresses are users, which leaves out the {lost:N0} of "
                        + $"{Revisions.Of("edit")} that accounts made. Set [graph] editors = \"all\" to keep them, or "
                        + "editors = \"ip\" if that is meant."
                : null,
                locates && Located < IpEditors / 2.0
                    ? $"Only {Located:N0} of {IpEditors:N0} addresses were located. "
                        + "Check that [geolocation] covers IPv4 and IPv6."
                    : null,
                MissingPages.Count > 0
                    ? $"No page for {MissingPages.Count} of the titles: {string.Join("; ", MissingPages.Take(5))}. "
                        + $"{FileName} lists them all."
                    : null,
            }.OfType<string>(),
            .. FailedPages
                .DistinctBy(page => page.Title[0] == '(' ? page.Title : page.Cause)
                .Take(5)
                .Select(page => $"{page.Wiki}:{page.Title} could not be fetched. {page.Cause}"),
        ];
}
