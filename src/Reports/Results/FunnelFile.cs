using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>funnel.csv in a network's folder.</summary>
internal static class FunnelFile
{
    private const string Name = "funnel.csv";

    public static void Write(IEnumerable<FunnelStep> steps, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, Name), ["step", "pages", "users", "edges"]);
        foreach (FunnelStep step in steps)
        {
            csv.Row(step.Step, step.Pages, step.Users, step.Edges);
        }
    }

    public static List<FunnelStep> Read(string folder)
    {
        using Table table = Table.Open(Path.Combine(folder, Name), new(new Column("step")), new(_ => { }));
        List<FunnelStep> steps = [];
        while (table.Read())
        {
            steps.Add(
                new(table[0], (int)(table.Integer(1) ?? 0), (int)(table.Integer(2) ?? 0), (int)(table.Integer(3) ?? 0))
            );
        }

        return steps;
    }
}
