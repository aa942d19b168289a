using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>The tables that describe the data.</summary>
internal static class DatasetTables
{
    private const int MostLabels = 40;

    /// <summary>The paper's table: pages and users by label, with their average degrees.</summary>
    public static ResultTable Dataset(Network network)
    {
        string[] named =
        [
            .. Network
                .Sides.Select(network.Nodes)
                .SelectMany(nodes => Enumerable.Range(0, nodes.Count).Select(nodes.Label))
                .OfType<string>()
                .CountBy(label => label)
                .OrderByDescending(label => label.Value)
                .ThenBy(label => label.Key, NaturalOrder.Instance)
                .Take(MostLabels)
                .Select(label => label.Key)
                .Order(NaturalOrder.Instance),
        ];
        Dictionary<string, int> rows = named.Index().ToDictionary(label => label.Item, label => label.Index);
        (long Nodes, long Degree)[,] sums = new (long, long)[named.Length + 2, 2];
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < network.Nodes(side).Count; node++)
            {
                int row = network.Nodes(side).Label(node) is { } label
                    ? rows.GetValueOrDefault(label, named.Length)
                    : named.Length;
                sums[row, (int)side].Nodes++;
                sums[row, (int)side].Degree += network.Degree(side, node);
            }

            sums[named.Length + 1, (int)side] = (network.Nodes(side).Count, network.EdgeCount);
        }

        Cell Mean(long degree, long nodes) => Cell.Of(nodes == 0 ? null : (double)degree / nodes, "0.0");
        Cell[] Row(string name, (long Nodes, long Degree) pages, (long Nodes, long Degree) users) =>
            [
                name,
                pages.Nodes,
                users.Nodes,
                Mean(pages.Degree, pages.Nodes),
                Mean(users.Degree, users.Nodes),
                Mean(pages.Degree + users.Degree, pages.Nodes + users.Nodes),
            ];

        return new(
            "dataset",
            "Pages and users by label, with their average degrees.",
            ["Label", "Pages", "Users", "Page degree", "User degree", "Degree"],
            [
                .. named
                    .Append("other or none")
                    .Append("All")
                    .Select((name, row) => Row(name, sums[row, 0], sums[row, 1]))
                    .Where((cells, row) => row != named.Length || (row > 0 && cells[1].Number + cells[2].Number > 0)),
            ]
        );
    }

    public static ResultTable Funnel(IEnumerable<FunnelStep> steps) =>
        new(
            "funnel",
            "From all edits to the network: what is left after each filter.",
            ["Step", "Pages", "Users", "Edges"],
            [.. steps.Select(step => (Cell[])[step.Step, step.Pages, step.Users, step.Edges])]
        );

    public static ResultTable? FunnelByLabel(ILookup<string, FunnelStep>? labels) =>
        labels?.FirstOrDefault() is not { } first
            ? null
            : new(
                "funnel-by-label",
                "Each label's pages and users together, after each filter.",
                [
                    "Label",
                    .. first.Select(
                        (step, at) =>
                            first.Take(at).Any(earlier => earlier.Step == step.Step) ? $"{step.Step} again" : step.Step
                    ),
                ],
                [
                    .. labels
                        .Where(label => label.First() is not { Pages: 0, Users: 0 })
                        .OrderByDescending(label => label.First().Pages + label.First().Users)
                        .Take(MostLabels)
                        .Select(label => (Cell[])[label.Key, .. label.Select(step => (Cell)(step.Pages + step.Users))]),
                ]
            );

    public static ResultTable Editors(IEnumerable<EditorCount> kinds) =>
        new(
            "editors",
            "Editors by kind, before any filter. Only an IP address can be located.",
            ["Kind", "Editors", "Edits", "Located"],
            [
                .. kinds.Select(kind =>
                    (Cell[])[kind.Kind, kind.Editors, kind.Edits, Cell.Of((double?)kind.Located / kind.Editors, "0.0%")]
                ),
            ]
        );
}
