using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>One of the two runs of a diff.</summary>
/// <param name="Title">What tells it from the other.</param>
/// <param name="Names">Its communities' names, where it has them.</param>
/// <param name="Settings">Its settings and inputs, by name.</param>
public sealed record ComparedRun(
    string Title,
    IReadOnlyList<string>? Names,
    IReadOnlyDictionary<string, string> Settings
);

/// <summary>The page of a diff. It names pages, and only counts users.</summary>
public sealed class DiffReport(
    ComparedRun before,
    ComparedRun after,
    PartitionDiff change,
    IReadOnlyList<LevelMoves> levels
)
{
    private const int Listed = 200;

    public List<string> Findings =>
        [
            $"From {before.Title} to {after.Title}, {ChangeSections.Tell(change.Of(Side.Page), change.Of(Side.User))}",
            change.Agreement is { } nmi
                ? Invariant($"On the nodes that both have, the matched NMI between the two is {nmi:0.000}.")
                : "They have no node in common.",
            .. from level in levels
            where level.Pages > 0
            select Invariant($"At level {level.Level}, {level.Moved:N0} of {level.Pages.Of("page")} moved")
                + (
                    level.Moved == 0 ? "."
                    : level.Beyond is { } beyond ? Invariant($", {beyond:N0} of them beyond what a refit would do.")
                    : "; without refits of both, it is not known whether that is more than chance."
                ),
        ];

    public void Write(IReadOnlyList<string> warnings, string folder, Typeface typeface)
    {
        ResultTable counts = ChangeSections.Counts(
            "A node has moved if it is not in the match of its former community.",
            change.Of(Side.Page),
            change.Of(Side.User)
        );
        ResultTable settings = Settings();
        Section[] sections =
        [
            Section.Of("Settings", [settings.Rows.Count == 0 ? "No setting or input differs." : null], [settings]),
            Section.Of("Flows between communities", [], [Matches(), Flows()]),
            Section.Of(
                "Pages that changed",
                [],
                [
                    Pages("moved", "moved", change.Moved),
                    Pages("came", "came", change.Nodes.Where(one => one.Before < 0)),
                    Pages("went", "went", change.Nodes.Where(one => one.After < 0)),
                    Pages(
                        "renamed",
                        "have another id than before",
                        change.Nodes.Where(one =>
                            one.IsInBoth && Id(change.Before, one.Before, one) != Id(change.After, one.After, one)
                        )
                    ),
                ]
            ),
        ];
        new HtmlPage(
            "What changed",
            $"{before.Title} → {after.Title}",
            Section.Of("", [.. Findings], [counts]) with { Warnings = warnings },
            Array.FindAll(sections, section => !section.IsEmpty || section.Paragraphs.Count > 0)
        )
        {
            Files = [$"../{ChangeFiles.All}", $"../{ChangeFiles.Moved}", $"../{LevelMoves.FileName}"],
        }.Write(folder, typeface);
    }

    private static string? Id(Partition run, int position, FollowedNode node) =>
        run.Ids[(int)node.Side].ElementAtOrDefault(position);

    private static Cell Named(ComparedRun run, int? community) =>
        community is { } number
            ? Cell.OfCommunity(number) with { Text = $"{number + 1} {run.Names?.ElementAtOrDefault(number)}".TrimEnd() }
            : "";

    /// <summary>
    /// A community of the old run has its match's colour, and says what number that has if it is another.
    /// </summary>
    private Cell Former(int? community)
    {
        Cell cell = Named(before, community);
        int heir = change.Heirs[community ?? 0];
        return community is not { } number ? cell
            : heir >= change.After.K ? new($"{cell.Text} (gone)") { Colour = Palette.Hex(Palette.Count) }
            : new(heir == number ? cell.Text : $"{cell.Text} (now {heir + 1})") { Colour = Palette.Hex(heir) };
    }

    private ResultTable Settings() =>
        new(
            "settings",
            "The settings and inputs that differ.",
            ["Setting", "Before", "Now"],
            [
                .. from name in before.Settings.Keys.Union(after.Settings.Keys)
                let old = before.Settings.GetValueOrDefault(name, "not set")
                let now = after.Settings.GetValueOrDefault(name, "not set")
                where old != now
                select (Cell[])[name, old, now],
            ]
        );

    private ResultTable Matches()
    {
        int[][] old = change.Before.Sizes();
        int[][] now = change.After.Sizes();
        static Cell Size(int[][] sizes, Side side, int community) => sizes[(int)side].ElementAtOrDefault(community);
        Cell[] Row(int heir, int community) =>
            [
                Former(community < change.Before.K ? community : null),
                Named(after, heir < change.After.K ? heir : null),
                Size(old, Side.Page, community),
                Size(now, Side.Page, heir),
                Size(old, Side.User, community),
                Size(now, Side.User, heir),
                change
                    .Flows.Where(flow => flow.Before == community && flow.After == heir)
                    .Sum(flow => flow.Pages + flow.Users),
            ];
        return new(
            "matches",
            "Each community and its match, chosen so that the most nodes stay.",
            ["Before", "Now", "Pages before", "Pages now", "Users before", "Users now", "Stayed"],
            [.. change.Heirs.Select(Row)]
        );
    }

    private ResultTable Flows() =>
        new ResultTable(
            "flows",
            "The flows of nodes that moved, largest first.",
            ["From", "To", "Pages", "Users"],
            [
                .. change
                    .Flows.Where(flow => change.Heirs[flow.Before] != flow.After)
                    .OrderByDescending(flow => flow.Pages + flow.Users)
                    .Take(Listed)
                    .Select(flow =>
                        (Cell[])
                            [
                                Former(flow.Before),
                                Named(after, flow.After),
                                flow.Pages,
                                change.Of(Side.User) is null ? "" : flow.Users,
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();

    private ResultTable Pages(string name, string what, IEnumerable<FollowedNode> nodes)
    {
        FollowedNode[] pages = [.. nodes.Where(one => one.Side == Side.Page)];
        Cell[] Row(FollowedNode page)
        {
            string? old = Id(change.Before, page.Before, page);
            string? now = Id(change.After, page.After, page);
            return
            [
                now ?? old,
                now is null || now == old ? null : old,
                Former(change.From(page)),
                Named(after, change.To(page)),
            ];
        }

        return new ResultTable(
            name,
            $"The pages that {what}."
                + (pages.Length > Listed ? Invariant($" These are the first {Listed} of {pages.Length:N0}.") : ""),
            ["Page", "Formerly", "Before", "Now"],
            [.. pages.Take(Listed).Select(Row)]
        ).WithoutEmptyColumns();
    }
}
