using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>The pages that moved between two fits at one level.</summary>
/// <param name="Level">The level, from 1.</param>
/// <param name="Pages">Those that both fits have.</param>
/// <param name="Moved">Those that are not in the match of their former community.</param>
/// <param name="Beyond">Those of them that refits would not have moved; null if either fit had none.</param>
public sealed record LevelMoves(int Level, int Pages, int Moved, int? Beyond)
{
    public const string FileName = "moves.csv";

    /// <summary>A move is beyond a refit's if the node stays in this share of the refits of both fits.</summary>
    private const double Stable = 0.9;

    /// <summary>Writes all moves at every level that both fits have, and counts those of the pages.</summary>
    public static List<LevelMoves> Write(PartitionDiff change, SavedLevels before, SavedLevels after, string folder)
    {
        string[] headers = ["side", "id", "previous_id", "level", "community", "previous_community", "beyond_refit"];
        using CsvFile csv = new(Path.Combine(folder, FileName), headers);
        List<double[][]> held = before.Stability();
        List<double[][]> holds = after.Stability();
        FollowedNode[] nodes = [.. change.Nodes.Where(node => node.IsInBoth)];
        List<LevelMoves> counts = [];
        foreach ((int level, (int[][] old, int[][] now)) in before.Levels.Zip(after.Levels).Index())
        {
            int[] from = Array.ConvertAll(nodes, node => old[(int)node.Side][node.Before]);
            int[] to = Array.ConvertAll(nodes, node => now[(int)node.Side][node.After]);
            int[] matches = nodes.Length == 0 ? [] : Contingency.Between([from], [to]).BestMatch();
            bool isKnown = level < Math.Min(held.Count, holds.Count);
            LevelMoves pages = new(level + 1, nodes.Count(node => node.Side == Side.Page), 0, isKnown ? 0 : null);
            foreach ((int at, FollowedNode node) in nodes.Index().Where((_, at) => matches[to[at]] != from[at]))
            {
                int side = (int)node.Side;
                bool isBeyond =
                    isKnown && Math.Min(held[level][side][node.Before], holds[level][side][node.After]) >= Stable;
                csv.Text(node.Side.Name()).Text(change.After.Ids[side][node.After]);
                csv.Text(change.Before.Ids[side][node.Before]);
                csv.Row(level + 1, to[at] + 1, from[at] + 1, !isKnown ? null : isBeyond ? "true" : "false");
                if (node.Side == Side.Page)
                {
                    pages = pages with { Moved = pages.Moved + 1, Beyond = pages.Beyond + (isBeyond ? 1 : 0) };
                }
            }

            counts.Add(pages);
        }

        return counts;
    }
}
