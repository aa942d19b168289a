using System.Runtime.InteropServices;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>A fit's communities and their parts.</summary>
public sealed class CommunityTree
{
    private const int MostNeighbours = 4;

    private readonly Network _network;
    private readonly Action<Branch[]> _describe;

    /// <param name="network">The network.</param>
    /// <param name="levels">For each level and side, each node's community.</param>
    /// <param name="k">The number of communities at the first level.</param>
    /// <param name="describe">Names the parts of one community, which has its own name by then.</param>
    public CommunityTree(Network network, IEnumerable<int[][]> levels, int k, Action<Branch[]> describe)
    {
        _network = network;
        _describe = describe;
        foreach (int[][] level in levels)
        {
            Levels.Add(Grow(level, Levels.Count == 0 ? k : level.Max(side => side.DefaultIfEmpty().Max()) + 1));
        }
    }

    /// <summary>By level and number. A community that does not divide stands at each level below its own too.</summary>
    public List<Branch[]> Levels { get; } = [];

    public Branch[] Top => Levels[0];

    private Branch[] Grow(int[][] level, int k)
    {
        ILookup<int, NodeRole>[] members = Array.ConvertAll(
            Network.Sides,
            side => NodeRole.Of(_network, side, level).ToLookup(role => level[(int)side][role.Node])
        );
        Branch?[][] above = Array.ConvertAll(level, side => new Branch?[side.Length]);
        foreach (Branch parent in Levels.LastOrDefault() ?? [])
        {
            foreach (NodeRole page in parent.Pages)
            {
                above[0][page.Node] = parent;
            }

            foreach (NodeRole user in parent.Users)
            {
                above[1][user.Node] = parent;
            }
        }

        Branch Of(int number) =>
            new(
                Levels.Count,
                number,
                members[0][number].Select(page => above[0][page.Node]).FirstOrDefault()
                    ?? members[1][number].Select(user => above[1][user.Node]).FirstOrDefault(),
                [.. members[0][number].OrderByDescending(page => page.Typicality)],
                [.. members[1][number].OrderByDescending(user => user.Within)]
            );
        Branch[] branches = [.. Enumerable.Range(0, k).Select(Of)];
        foreach (
            Branch[] family in branches.Where(one => !one.IsEmpty).GroupBy(
                one => one.Parent?.Number,
                (_, all) => all.ToArray()
            )
        )
        {
            if (family is [{ Parent: { } same } only])
            {
                branches[only.Number] = same with { Level = only.Level, Number = only.Number };
                continue;
            }

            family[0].Parent?.Children = family;
            _describe(family);
        }

        Link(branches, level);
        return branches;
    }

    private void Link(Branch[] branches, int[][] level)
    {
        Adjacency links = _network.Links(Side.User);
        Dictionary<(int, int), int> shared = [];
        int[] lastUser = [.. branches.Select(_ => -1)];
        for (int user = 0; user < links.Count; user++)
        {
            int own = level[1][user];
            foreach (int page in links.Of(user))
            {
                int other = level[0][page];
                if (
                    other != own
                    && lastUser[other] != user
                    && ReferenceEquals(branches[other].Parent, branches[own].Parent)
                )
                {
                    lastUser[other] = user;
                    CollectionsMarshal.GetValueRefOrAddDefault(
                        shared,
                        (Math.Min(own, other), Math.Max(own, other)),
                        out _
                    )++;
                }
            }
        }

        foreach (
            IGrouping<int, (int Number, int Users)> near in shared
                .Select(pair => (From: pair.Key.Item1, To: pair.Key.Item2, Users: pair.Value))
                .SelectMany(link => new[] { link, link with { From = link.To, To = link.From } })
                .GroupBy(link => link.From, link => (link.To, link.Users))
        )
        {
            branches[near.Key].Neighbours = [.. near.OrderBy(link => (-link.Users, link.Number)).Take(MostNeighbours)];
        }
    }
}
