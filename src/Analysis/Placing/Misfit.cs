using System.Runtime.CompilerServices;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Analysis;

/// <summary>
/// How well the edges of the old or the new nodes agree with a fit. It does not depend on where a new node was put, so
/// placing cannot flatter it.
/// </summary>
public sealed class Misfit
{
    /// <summary>Fewer pairs or edges than this say too little.</summary>
    private const int Least = 30;

    /// <summary>With two standard errors, the gain of the old nodes below which it is not the fit's network.</summary>
    private const double LeastGain = 0.02;

    /// <summary>Pairs of fitted neighbours of one node. A node with n of them counts as n − 1 pairs.</summary>
    private double _pairs;
    private double _same;
    private double _sameByChance;
    private double _edges;
    private double _edgesToOld;
    private double _edgesWithin;

    /// <summary>How often two neighbours of a new node agree, and of an old one; null unless far less often.</summary>
    public (double New, double Old)? Agreement { get; private set; }

    /// <summary>The share of new nodes' edges that lead to old ones, and chance's; null unless far less.</summary>
    public (double ToOld, double ByChance)? Ties { get; private set; }

    private double Gain => (_same - _sameByChance) / (_pairs - _sameByChance);

    /// <summary>That of the new nodes.</summary>
    /// <param name="network">The network.</param>
    /// <param name="known">By side, each node's community, or -1 for a new node.</param>
    /// <param name="k">The number of communities.</param>
    /// <param name="hasStructure">Whether they were beyond chance in the fit's own network.</param>
    /// <exception cref="InvalidDataException">They are not in this one.</exception>
    public static Misfit Of(Network network, int[][] known, int k, bool hasStructure)
    {
        Misfit old = new();
        Misfit added = new();
        foreach (Side side in Network.Sides)
        {
            Count(network.Links(side), known[(int)side], known[1 - (int)side], k, old, added);
        }

        (double within, double chance) = (old._edgesWithin / old._edgesToOld, old._sameByChance / old._pairs);

        // Pairs agree however one side's ids are mixed up, but then the edges do not.
        double edgeGain = (within - chance) / (1 - chance);
        bool disagrees = old.Gain < LeastGain + (2 / Math.Sqrt(old._pairs)) || edgeGain < old.Gain / 2;
        if (old._pairs >= Least && hasStructure && disagrees)
        {
            throw new InvalidDataException(
                Invariant($"The old edges disagree with the fit: {within:0%} of them lie within a community, and by ")
                    + Invariant($"chance {chance:0%} would. ")
                    + "The network's ids may mean other nodes, or its sides may be swapped."
            );
        }

        if (added._pairs >= Least && added.Gain < old.Gain / 2)
        {
            added.Agreement = (added._same / added._pairs, old._same / old._pairs);
        }

        // New nodes that keep to themselves are a community that the fit lacks, wherever their few ties lead.
        double toOld = added._edgesToOld / added._edges;
        double byChance = old._edges / (old._edges + added._edges);
        added.Ties = added._edges >= Least && toOld < byChance / 2 ? (toOld, byChance) : null;
        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(Adjacency links, int[] own, int[] other, int k, Misfit old, Misfit added)
    {
        // Position 0 is for the new neighbours.
        int[] counts = new int[k + 1];
        foreach (int neighbour in links.Neighbours)
        {
            counts[other[neighbour] + 1]++;
        }

        double chance =
            counts.Skip(1).Sum(count => Math.Pow(count / Math.Max(1.0, links.Neighbours.Length - counts[0]), 2));
        Array.Clear(counts);
        for (int node = 0; node < own.Length; node++)
        {
            Misfit sums = own[node] < 0 ? added : old;
            double same = 0;
            foreach (int neighbour in links.Of(node))
            {
                same += counts[other[neighbour] + 1]++ * (other[neighbour] < 0 ? 0 : 2.0);
            }

            int fitted = links.Degree(node) - counts[0];
            sums._edges += links.Degree(node);
            sums._edgesToOld += fitted;
            sums._edgesWithin += counts[own[node] + 1];
            sums._pairs += Math.Max(0, fitted - 1);
            sums._same += same / Math.Max(1, fitted);
            sums._sameByChance += Math.Max(0, fitted - 1) * chance;
            foreach (int neighbour in links.Of(node))
            {
                counts[other[neighbour] + 1] = 0;
            }
        }
    }
}
