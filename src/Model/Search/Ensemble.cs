using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Improves several partitions together. Nodes that all of them keep together become one cluster, so the graph that is
/// left is small and holds just what they dispute. It is partitioned anew, and the worst member makes room for a better
/// result, or else leaves. As members leave the clusters grow, until one partition is left.
/// </summary>
internal sealed class Ensemble(ClusterGraph nodes, Problem problem, string name)
{
    /// <summary>New partitions in each round. It is fixed, so that no number of threads changes the result.</summary>
    private const int Brood = 2;

    private const double Same = 1e-9;

    /// <summary>The best partition found within so many rounds.</summary>
    public Partition Best(Partition[] founders, int rounds)
    {
        Partition[] members = Ranked(founders);
        for (int round = 0; round < rounds && members.Length > 1; round++)
        {
            (int[] groups, int count) = Cores(members);
            ClusterGraph disputed = nodes.Contract(groups, count);
            Partition[] brood = problem.Work.Select(Brood, child =>
                Breed(members[0], disputed, groups, problem.RandomFor($"{name} {round} {child}"))
            );
            Partition[] next = Ranked([.. members, .. brood]);
            bool better = next.Take(members.Length).Any(brood.Contains);
            members = next[..Math.Min(next.Length, better ? members.Length : members.Length - 1)];
        }

        return members[0];
    }

    /// <summary>Best first. Of those with the same merit, the first stands for all.</summary>
    private static Partition[] Ranked(Partition[] partitions) =>
        [
            .. partitions
                .Where((one, at) => partitions.Take(at).All(other => Math.Abs(other.Value - one.Value) > Same))
                .OrderByDescending(one => one.Value),
        ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Agree(Partition[] partitions, int a, int b)
    {
        foreach (Partition partition in partitions)
        {
            if (partition.Labels[a] != partition.Labels[b])
            {
                return false;
            }
        }

        return true;
    }

    private Partition Breed(Partition leader, ClusterGraph disputed, int[] groups, Random random)
    {
        Multilevel search = new(disputed, problem.K, random);
        Partition[] tries =
        [
            search.Improve(Multilevel.Lifted(leader.Labels, groups, disputed.Count)),
            search.Fresh(),
            search.Fresh(),
        ];
        return new Multilevel(nodes, problem.K, random).Improve(Multilevel.Lowered(Ranked(tries)[0].Labels, groups));
    }

    /// <summary>The connected pieces that all the partitions keep together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Groups, int Count) Cores(Partition[] partitions)
    {
        int[] groups = new int[nodes.Count];
        Array.Fill(groups, -1);
        Stack<int> waiting = new();
        int count = 0;
        for (int first = 0; first < groups.Length; first++)
        {
            if (groups[first] >= 0 || nodes.Masses[first].Volume == 0)
            {
                continue;
            }

            groups[first] = count++;
            waiting.Push(first);
            while (waiting.TryPop(out int node))
            {
                for (int edge = nodes.Offsets[node]; edge < nodes.Offsets[node + 1]; edge++)
                {
                    int other = nodes.Neighbours[edge];
                    if (groups[other] < 0 && Agree(partitions, node, other))
                    {
                        groups[other] = groups[node];
                        waiting.Push(other);
                    }
                }
            }
        }

        return (groups, count);
    }
}
