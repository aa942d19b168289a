using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>
/// earlier.csv beside a scheduled run's fit: each page's communities in the run before. The fit depends on them, so
/// they are recorded as one of its inputs.
/// </summary>
public static class EarlierLevels
{
    public const string FileName = "earlier.csv";

    public static void Write(Network network, IReadOnlyList<int[]> levels, string folder)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, FileName);
        using CsvFile csv = new(path, ["id", .. levels.Select((_, level) => $"level_{level + 1}")]);
        foreach ((int page, Node node) in network.Pages.Index())
        {
            csv.Row([node.Id, .. levels.Select(level => level[page] < 0 ? null : (object)(level[page] + 1))]);
        }
    }

    /// <summary>For each level, each page's community from 0, or -1. There are none without the file.</summary>
    public static int[][] Read(Network network, string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            return [];
        }

        using Table table = Table.Open(path, new(new Column("level_1")), new(_ => { }));
        int[][] levels = [.. table.Headers.Skip(1).Select(_ => new int[network.Pages.Count])];
        foreach ((int page, Node node) in network.Pages.Index())
        {
            if (!table.Read() || CsvFile.Unguard(table[0]) != node.Id)
            {
                throw table.Error("these are not the network's pages.");
            }

            foreach ((int level, int[] communities) in levels.Index())
            {
                communities[page] = (int)Math.Min(table.Whole(1 + level) ?? 0, 1 << 24) - 1;
            }
        }

        return levels;
    }
}
