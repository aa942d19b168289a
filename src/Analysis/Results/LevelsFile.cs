using System.Runtime.CompilerServices;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>levels.csv: each node's community at every level, from 1.</summary>
public static class LevelsFile
{
    public const string Name = "levels.csv";

    /// <summary>Deletes that of an earlier fit, but no other file of its name.</summary>
    public static void Withdraw(string folder)
    {
        string path = Path.Combine(folder, Name);
        string? header = File.Exists(path) ? File.ReadLines(path).FirstOrDefault() : null;
        if (Enumerable.Range(1, Hierarchy.MostLevels).Any(levels => header == string.Join(',', Headers(levels))))
        {
            File.Delete(path);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Write(Network network, Hierarchy hierarchy, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, Name), Headers(hierarchy.Levels.Count));
        foreach (Side side in Network.Sides)
        {
            string name = side.Name();
            for (int node = 0; node < network.Nodes(side).Count; node++)
            {
                csv.Text(name).Text(network.Nodes(side).Utf8Id(node));
                for (int level = 0; level < hierarchy.Levels.Count; level++)
                {
                    csv.Number(hierarchy.Levels[level][(int)side][node] + 1);
                }

                csv.EndRow();
            }
        }
    }

    private static string[] Headers(int levels) =>
        ["side", "id", .. Enumerable.Range(1, levels).Select(level => $"level_{level}")];
}
