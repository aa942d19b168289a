using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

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

    public static IngestSummary Of(IngestResult result)
    {
        (long Editors, long Edits)[] counts = new (long, long)[Enum.GetValues<EditorKind>().Length];
        foreach (DatasetEditor editor in result.Dataset.Editors)
        {
            counts[(int)editor.Kind].Editors += editor.Kind == EditorKind.Hidden ? editor.Edits : 1;
            counts[(int)editor.Kind].Edits += editor.Edits;
        }

        static string Shown(string title) => Titles.IsPersonal(title, null) ? "(a user's page)" : title;
        return new(
            result.Dataset.Pages.Count,
            result.Dataset.Revisions,
            counts[(int)EditorKind.Ip].Editors,
            result.Dataset.Editors.Count(editor => editor.Location is not null),
            Enum.GetValues<EditorKind>().ToDictionary(kind => kind.Name(), kind => counts[(int)kind].Editors),
            Enum.GetValues<EditorKind>().ToDictionary(kind => kind.Name(), kind => counts[(int)kind].Edits),
            result.Dataset.Skipped,
            [.. result.Missing.Select(page => $"{page.Wiki}:{Shown(page.Title)}")],
            [.. result.Failed.Select(page => page with { Title = Shown(page.Title) })]
        );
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

    /// <summary>Why a window has few or no IP editors, and what to do about it.</summary>
    public string AboutAccounts() =>
        $"The edits are by {IpEditors:N0} IP editors, {Editors[EditorKind.Temporary.Name()]:N0} temporary accounts and "
        + $"{Editors[EditorKind.Registered.Name()]:N0} registered ones. "
        + "Since 2025 Wikipedia shows temporary accounts in place "
        + "of addresses. Choose an earlier [window], or set [graph] editors = \"all\" to keep accounts as users "
        + "without a location.";

    public List<string> Warnings(Cli.Editors kept, bool locates) =>
        [
            .. new[]
            {
                kept == Cli.Editors.Ip && IpEditors > 0 && Editors[EditorKind.Temporary.Name()] > 0
                    ? AboutAccounts()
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
            .. FailedPages.Take(5).Select(page => $"{page.Wiki}:{page.Title} could not be fetched. {page.Cause}"),
        ];
}
