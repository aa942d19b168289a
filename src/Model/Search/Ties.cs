using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// The objective of a search: the modularity of ties among nodes. That is the share of the ties that lie within
/// communities, less the resolution times the share that chance would put there.
/// </summary>
/// <param name="volumes">The sum of each node's ties.</param>
/// <param name="work">The threads.</param>
internal abstract class Ties(double[] volumes, Workers work)
{
    public double[] Volumes => volumes;

    public Workers Work => work;

    public int Count => volumes.Length;

    /// <summary>V, the sum of the volumes. It is never zero.</summary>
    public double Total { get; } = Math.Max(volumes.Sum(), 1e-9);

    /// <summary>Where moves wake nobody, a node looks again if its lead is below this of its volume.</summary>
    public virtual double Slack => 0;

    /// <summary>The ties that chance gives two sets of nodes with these volumes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Chance(double first, double second) => first * second / Total;

    /// <summary>What adds up a node's ties by the group at their other end. A node has no tie to itself.</summary>
    public abstract Action<int, Tally> Towards(Grouping groups);

    /// <summary>Asks for a node's ties ahead of their use.</summary>
    public abstract void Fetch(int node);

    /// <summary>Marks the nodes that may want to move because these have.</summary>
    public virtual void Wake(int[] moved, int[] groups, bool[] calm) { }

    /// <summary>The same ties written out, or where they are too many, a sample with the same expectation.</summary>
    public abstract TieGraph Sample(Random random);

    /// <summary>The share of the ties that lies within groups, and the share that chance would put there.</summary>
    public Cohesion CohesionOf(Grouping groups) =>
        new(Within(groups) / Total, groups.Sums(volumes).Sum(volume => Chance(volume, volume)) / Total);

    /// <summary>The ties among groups. Those within a group stay in its volume alone.</summary>
    public TieGraph Merged(Grouping groups)
    {
        int[][] members = groups.Members();
        Action<int, Tally> gather = Towards(groups);
        SparseRows rows = new(groups.Count, groups.Count, work, (group, tally) =>
        {
            foreach (int node in members[group])
            {
                gather(node, tally);
            }

            tally.Remove(group);
        });
        return new(rows, groups.Sums(volumes), work);
    }

    /// <summary>The sum of the ties within groups, counted at both ends.</summary>
    protected abstract double Within(Grouping groups);
}
