using System.Runtime.CompilerServices;

namespace MbiSbm.Graph;

/// <summary>
/// What the times of the edits say of each edge of a network, in the pages' order. It holds no date.
/// </summary>
/// <param name="days">The days on which the user edited the page.</param>
/// <param name="periods">The period of the first of them, from 1; 0 where it is not known.</param>
/// <param name="sittings">A row for each edge, with the user's sittings in which the page was one of several.</param>
/// <param name="sittingCount">The number above every sitting's.</param>
[Experimental(Plumbing.Id)]
public sealed class Timing(ushort[] days, ushort[] periods, Adjacency sittings, int sittingCount)
{
    /// <summary>The days on which each edge's user edited its page.</summary>
    public ushort[] Days => days;

    /// <summary>The period of each edge's first edit, from 1; 0 where it is not known.</summary>
    public ushort[] Periods => periods;

    /// <summary>Each edge's sittings.</summary>
    public Adjacency Sittings => sittings;

    /// <summary>The number above every sitting's.</summary>
    public int SittingCount => sittingCount;

    /// <summary>Whether times such as years gave under 24 periods, and under half as many as were sought.</summary>
    public bool IsCoarse => periods.Distinct().Count() < Math.Min(24, Math.Sqrt(periods.Length) / 4);

    /// <summary>Whether over a tenth of the edges have no time.</summary>
    public bool IsPatchy => periods.Count((ushort)0) > periods.Length / 10;

    /// <summary>That of other edges, by their positions here. One at -1 is of a single day, which is unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Timing Among(int[] edges)
    {
        int[] offsets = new int[edges.Length + 1];
        ushort[] ownDays = new ushort[edges.Length];
        ushort[] ownPeriods = new ushort[edges.Length];
        for (int at = 0; at < edges.Length; at++)
        {
            offsets[at + 1] = offsets[at] + (edges[at] < 0 ? 0 : sittings.Degree(edges[at]));
            ownDays[at] = edges[at] < 0 ? (ushort)1 : days[edges[at]];
            ownPeriods[at] = edges[at] < 0 ? (ushort)0 : periods[edges[at]];
        }

        int[] own = new int[offsets[^1]];
        int[] numbers = new int[sittingCount];
        int count = 0;
        for (int at = 0, slot = 0; at < edges.Length; at++)
        {
            foreach (int sitting in edges[at] < 0 ? [] : sittings.Of(edges[at]))
            {
                numbers[sitting] = numbers[sitting] > 0 ? numbers[sitting] : ++count;
                own[slot++] = numbers[sitting] - 1;
            }
        }

        return new(ownDays, ownPeriods, new(offsets, own, null), count);
    }
}
