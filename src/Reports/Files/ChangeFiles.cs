using MbiSbm.Analysis;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>The nodes of two runs side by side. Each run keeps its own numbers.</summary>
public static class ChangeFiles
{
    public const string All = "changes.csv";
    public const string Moved = "moved.csv";

    public static void Write(PartitionDiff change, string folder)
    {
        Write(change, change.Nodes, Path.Combine(folder, All));
        Write(change, change.Moved, Path.Combine(folder, Moved));
    }

    private static void Write(PartitionDiff change, IEnumerable<FollowedNode> nodes, string path)
    {
        using CsvFile csv = new(path, ["side", "id", "previous_id", "community", "previous_community"]);
        foreach (FollowedNode one in nodes)
        {
            string? id = change.After.Ids[(int)one.Side].ElementAtOrDefault(one.After);
            string? previous = change.Before.Ids[(int)one.Side].ElementAtOrDefault(one.Before);
            csv.Row(one.Side.Name(), id, previous, change.To(one) + 1, change.From(one) + 1);
        }
    }
}
