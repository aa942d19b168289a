using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>A node in two runs, by its position in each. That is -1 in the run that lacks it.</summary>
public readonly record struct FollowedNode(Side Side, int Before, int After)
{
    public bool IsInBoth => Before >= 0 && After >= 0;

    /// <summary>Each kind of key pairs the nodes that those before it have left.</summary>
    public static IEnumerable<FollowedNode> Follow(
        Side side,
        int before,
        int after,
        params (string?[] Before, string?[] After)[] kinds
    )
    {
        int[] previous = [.. Enumerable.Repeat(-1, after)];
        bool[] taken = new bool[before];
        foreach ((string?[] old, string?[] now) in kinds)
        {
            Dictionary<string, int> free = old.Index()
                .Where(one => one.Item is not null && !taken[one.Index])
                .DistinctBy(one => one.Item)
                .ToDictionary(one => one.Item!, one => one.Index);
            foreach ((int node, string? key) in now.Index())
            {
                if (previous[node] < 0 && key is not null && free.Remove(key, out int found))
                {
                    previous[node] = found;
                    taken[found] = true;
                }
            }
        }

        return previous
            .Select((old, node) => new FollowedNode(side, old, node))
            .Concat(
                taken.Index().Where(old => !old.Item).Select(old => new FollowedNode(side, old.Index, -1))
            );
    }
}
