using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The tables that set the communities beside what was known of the nodes before.</summary>
internal static class ExplanationTables
{
    /// <summary>With more values, a row lists its most common ones.</summary>
    private const int MostColumns = 8;
    private const int MostRows = 60;
    private const int MostCategories = 4;

    public static ResultTable Predictions(FitSummary fit) =>
        new(
            "explanations",
            "How often one attribute alone predicts a node's community, by five-fold cross-validation, and how often "
                + "guessing the largest does.",
            ["Side", "Attribute", "Predicted", "By guessing"],
            [
                .. (fit.Explanations ?? []).Select(one =>
                    (Cell[])[
                        $"{one.Side.Name()}s",
                        one.Attribute.Name(),
                        Cell.Of(one.Accuracy, "0%"),
                        Cell.Of(one.Baseline, "0%"),
                    ]
                ),
            ]
        );

    /// <summary>The labels and each category against the communities, at every level.</summary>
    public static IEnumerable<ResultTable> Crossed(Network network, CommunityTree tree)
    {
        string?[]? Category(Side side, string name) =>
            network.Nodes(side).Categories.FirstOrDefault(one => one.Name == name)?.Values.ToArray();
        IEnumerable<string> categories =
            Network.Sides.SelectMany(side => network.Nodes(side).Categories).Select(one => one.Name);
        List<(string Name, string What, Func<Side, int, string?> Value)> attributes =
            network.HasLabels ? [("labels", "label", (side, node) => network.Nodes(side).Label(node))] : [];
        foreach ((int number, string name) in categories.Distinct().Take(MostCategories).Index())
        {
            string?[]?[] values = Array.ConvertAll(Network.Sides, side => Category(side, name));
            attributes.Add(($"category_{number + 1}", name[2..], (side, node) => values[(int)side]?[node]));
        }

        return attributes.SelectMany(attribute => tree.Levels.Select(level => Crossed(attribute, level)));
    }

    private static ResultTable Crossed(
        (string Name, string What, Func<Side, int, string?> Value) attribute,
        Branch[] level
    )
    {
        Branch[] shown =
        [
            .. level.Where(one => !one.IsEmpty)
            .OrderByDescending(one => one.Pages.Length)
            .Take(MostRows)
            .OrderBy(one => one.Number),
        ];
        Share[][] rows = Array.ConvertAll(
            shown,
            one =>
                Share.Of(
                    one.Pages.Select(page => attribute.Value(Side.Page, page.Node))
                        .Concat(one.Users.Select(user => attribute.Value(Side.User, user.Node)))
                )
        );
        string[] values =
            [.. rows.SelectMany(row => row).Select(share => share.Value).Distinct().Order(Input.NaturalOrder.Instance)];
        bool isGrid = values.Length <= MostColumns;
        IEnumerable<Cell> Counts(Share[] row) =>
            isGrid
                ? values.Select(value => (Cell)(Array.Find(row, share => share.Value == value)?.Count ?? 0))
                : [
                    row.Sum(share => share.Count),
                    string.Join("; ", row.Take(4).Select(share => Invariant($"{share.Value} ({share.Count:N0})"))),
                ];
        int depth = level[0].Level + 1;
        return new(
            $"{attribute.Name}_level_{depth}",
            $"Pages and users by {attribute.What}, in the communities of level {depth}."
                + (level.Length > MostRows ? $" The largest {MostRows} are shown, and nodes.csv has all." : ""),
            ["Community", "Name", .. isGrid ? values : ["Known", "Most common"]],
            [.. shown.Zip(rows, (one, row) => (Cell[])[$"{one.Number + 1}", one.Name, .. Counts(row)])]
        );
    }
}
