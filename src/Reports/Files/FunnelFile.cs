using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>funnel.csv and funnel_by_label.csv in a network's folder.</summary>
public static class FunnelFile
{
    private const string Name = "funnel.csv";
    private const string ByLabelName = "funnel_by_label.csv";

    public static void Write(EdgeFunnel funnel, IReadOnlyList<string> labels, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, Name), ["step", "pages", "users", "edges"]);
        foreach (FunnelStep step in funnel.Steps)
        {
            csv.Row(step.Step, step.Pages, step.Users, step.Edges);
        }

        using CsvFile? byLabel =
            labels.Count == 0
                ? null
                : new(Path.Combine(folder, ByLabelName), ["step", "label", "pages", "users", "edges"]);
        foreach ((FunnelStep step, string label) in funnel.ByLabel.SelectMany(counts => counts.Zip(labels)))
        {
            byLabel!.Row(step.Step, label, step.Pages, step.Users, step.Edges);
        }
    }

    public static List<FunnelStep> Read(string folder) =>
        [.. Rows(Path.Combine(folder, Name), 1).Select(row => row.Step)];

    /// <summary>Each label's steps in order. It is empty for a network without labels.</summary>
    public static ILookup<string, FunnelStep> ReadByLabel(string folder) =>
        (File.Exists(Path.Combine(folder, ByLabelName)) ? Rows(Path.Combine(folder, ByLabelName), 2) : []).ToLookup(
            row => row.Label,
            row => row.Step
        );

    private static IEnumerable<(string Label, FunnelStep Step)> Rows(string path, int firstCount)
    {
        using Table table = Table.Open(path, new(new Column("step")), new(_ => { }));
        int Count(int column) => (int)(table.Whole(firstCount + column) ?? 0);
        while (table.Read())
        {
            yield return (CsvFile.Unguard(table[1]), new(table[0], Count(0), Count(1), Count(2)));
        }
    }
}
