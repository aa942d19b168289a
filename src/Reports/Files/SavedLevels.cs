using System.Runtime.CompilerServices;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>A fit as its folder holds it, without its network. Nodes that have no community are left out.</summary>
public sealed class SavedLevels
{
    private readonly string _folder;

    public SavedLevels(string folder)
    {
        _folder = folder;
        Summary = FitFolder.Summary(folder);
        int columns = FitFolder.ProbabilityColumns(Summary.K).Count();
        List<int[][]> top = Read(folder, NodeFile.Communities, 1, (table, side, id) =>
        {
            string[] fields = new string[columns];
            for (int column = 0; column < columns; column++)
            {
                fields[column] = table[3 + column];
            }

            Probabilities[side].Add(string.Join(',', fields));
            Ids[side].Add(id);
            return Positions[side].TryAdd(id, Ids[side].Count - 1) && table.Whole(2) <= Summary.K;
        });
        int[] read = [0, 0];
        bool IsNext(Table table, int side, string id) => read[side] < Ids[side].Count && Ids[side][read[side]++] == id;

        // Before there were levels, the second was in detail.csv alone.
        Levels =
            Summary.Levels is { } sizes
            && NodeFile.Levels.IsIn(folder) ? Read(folder, NodeFile.Levels, sizes.Count, IsNext)
            : NodeFile.Detail.IsIn(folder) ? [.. top, .. Read(folder, NodeFile.Detail, 1, IsNext)]
            : top;
        if (Levels[^1][0].Length != Ids[0].Count || Levels[^1][1].Length != Ids[1].Count)
        {
            throw new InvalidDataException(
                $"{folder}: its levels lack nodes of {NodeFile.Communities.Name}. Fit again."
            );
        }
    }

    public FitSummary Summary { get; }

    public Partition Partition => new([[.. Ids[0]], [.. Ids[1]]], Levels[0]);

    /// <summary>For each level and side, each node's community from 0.</summary>
    public List<int[][]> Levels { get; }

    internal List<string>[] Ids { get; } = [[], []];

    /// <summary>By side, each node's probabilities as they were written.</summary>
    internal List<string>[] Probabilities { get; } = [[], []];

    private Dictionary<string, int>[] Positions { get; } = [[], []];

    /// <summary>By side, the position here of each node of a network, or -1.</summary>
    public int[][] Find(Network network) =>
        [
            .. Partition
                .IdsOf(network)
                .Zip(
                    Positions,
                    (ids, positions) => Array.ConvertAll(ids, id => positions.TryGetValue(id, out int at) ? at : -1)
                ),
        ];

    /// <summary>For each level that refits have tried and each side, every node's stability.</summary>
    internal List<double[][]> Stability()
    {
        // Earlier releases tried only the first level.
        (NodeFile file, int first) = NodeFile.Stability.IsIn(_folder) ? (NodeFile.Stability, 2) : (NodeFile.Detail, 3);
        if (!file.IsIn(_folder))
        {
            return [];
        }

        using Table table = file.Open(_folder);
        List<double[][]> levels =
            [.. table.Headers.Skip(first).Select(_ => Array.ConvertAll(Ids, side => new double[side.Count]))];
        while (table.Read())
        {
            int side = table[0] == "page" ? 0 : 1;
            int node = Positions[side].GetValueOrDefault(CsvFile.Unguard(table[1]), -1);
            for (int level = 0; node >= 0 && level < levels.Count; level++)
            {
                levels[level][side][node] = table.Number(first + level) ?? 0;
            }
        }

        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int[][]> Read(string folder, NodeFile file, int levels, Func<Table, int, string, bool> takes)
    {
        List<int>[][] read = [.. Enumerable.Range(0, levels).Select(_ => (List<int>[])[[], []])];
        using Table table = file.Open(folder);
        while (table.Read())
        {
            int side = table[0] == "page" ? 0 : 1;
            bool IsSound() => table[0] is "page" or "user" && takes(table, side, CsvFile.Unguard(table[1]));
            if (table[2].Length > 0 && !IsSound())
            {
                throw table.Error("this row does not agree with the rest of the fit. Fit again.");
            }

            for (int level = 0; table[2].Length > 0 && level < levels; level++)
            {
                read[level][side].Add(
                    int.TryParse(table[2 + level], out int number)
                    && number is > 0 and <= 100 * FitOptions.MostCommunities
                        ? number - 1
                        : throw table.Error("a community must be a whole number from 1.")
                );
            }
        }

        return [.. read.Select(level => (int[][])[[.. level[0]], [.. level[1]]])];
    }
}
