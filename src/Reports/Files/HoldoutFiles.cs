using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>What a study of hidden edges reads and writes.</summary>
public static class HoldoutFiles
{
    /// <summary>Each method's partitions, from a table of method, draw, id and community. Draws count from 1.</summary>
    public static OrderedDictionary<string, int[][]> Partitions(string path, Network network, int draws)
    {
        using Table table = Table.Open(path, new(new Column("community")), new(_ => { }));
        int[] at = Array.ConvertAll(
            ["method", "draw", "id", "community"],
            (string name) => table.Find(new(name)) is >= 0 and int found ? found : throw table.Error($"no {name}.")
        );
        Dictionary<string, int> pages = network.Pages.Index().ToDictionary(page => page.Item.Id, page => page.Index);
        Dictionary<string, int> numbers = [];
        OrderedDictionary<string, int[][]> methods = [];
        while (table.Read())
        {
            (string method, string community) = (CsvFile.Unguard(table[at[0]]), table[at[3]]);
            if (!pages.TryGetValue(CsvFile.Unguard(table[at[2]]), out int page))
            {
                throw table.Error($"the network has no page {Table.Quote(table[at[2]])}.");
            }

            // The pages that a partition leaves out are one more community.
            methods.TryAdd(method, [.. Enumerable.Range(0, draws).Select(_ => new int[pages.Count])]);
            numbers.TryAdd(community, numbers.Count + 1);
            int[]? partition = methods[method].ElementAtOrDefault((int)(table.Whole(at[1]) ?? 0) - 1);
            (partition ?? throw table.Error($"the draws are 1 to {draws}."))[page] = numbers[community];
        }

        return methods;
    }

    public static void Write(IEnumerable<Holdout> rows, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, "holdout.csv"), ["method", "level", "k", "gain", "spread"]);
        foreach (Holdout row in rows)
        {
            csv.Row(row.Method, row.Level, row.K, row.Gain, row.Spread);
        }
    }
}
