using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// A null model: it draws networks with the same degrees as one, and nothing else of it but perhaps its times. In each
/// round the edges pair off at random, and each pair swaps its users, who bring their sittings along. A pair does so
/// only if its old and new edges are named by no other pair, which keeps edges from repeating and makes every such
/// network equally likely.
/// </summary>
/// <param name="Name">What sets its random choices apart.</param>
/// <param name="KeepsTime">
/// Whether edges pair off only within the period of their first edit. One without a time then stays as it is.
/// </param>
internal sealed record Shuffle(string Name, bool KeepsTime)
{
    /// <summary>The rounds read about this many edges in all, since small networks are dense and mix slowly.</summary>
    private const int Effort = 400_000;

    private const int Classes = 64;

    public static Shuffle OfDegrees { get; } = new("shuffle", KeepsTime: false);

    /// <summary>Pages are born and users come and go as they did.</summary>
    public static Shuffle InTime { get; } = new("shuffle in time", KeepsTime: true);

    /// <param name="edges">The edges.</param>
    /// <param name="allEdges">Those of the whole network, which shares its effort among its parts.</param>
    /// <param name="random">The source of chance.</param>
    public Incidence Draw(Incidence edges, int allEdges, Random random)
    {
        int[][] strata = Strata(edges.Pages, KeepsTime ? edges.Timing?.Periods : null);
        Adjacency pages = new(edges.Pages.Offsets, [.. edges.Pages.Neighbours], edges.Pages.Weights);
        int[] offered = new int[edges.EdgeCount];
        int[]? origins = edges.Timing is { SittingCount: > 0 } ? Grouping.Singletons(edges.EdgeCount).Of : null;
        for (int round = 0; round < Math.Clamp(Effort / allEdges, 3, 40); round++)
        {
            // Two pairs can block each other, so in every other round some sit out.
            pages.Neighbours.CopyTo(offered, 0);
            Offer(strata, pages.Neighbours, offered, round % 2 == 0 ? 1 : random.NextDouble(), random);
            Refuse(pages, offered, edges.Users.Count);
            Swap(strata, pages.Neighbours, offered, origins);
        }

        return Incidence.Of(pages, edges.Users.Count, origins is null ? null : edges.Timing!.Among(origins));
    }

    /// <summary>Edges pair off only with those of about their weight, so that every node keeps its strength.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] Strata(Adjacency pages, ushort[]? periods)
    {
        int[] strata = new int[pages.Neighbours.Length];
        Dictionary<int, int> numbers = [];
        for (int edge = 0; (pages.Weights is not null || periods is not null) && edge < strata.Length; edge++)
        {
            int weight = (int)Math.Clamp(Math.Round(2 * Math.Log2(pages.Weight(edge))) + 32, 0, Classes - 1);
            int key = weight + (Classes * (periods?[edge] ?? 0));
            strata[edge] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
        }

        int[][] members = new Grouping(strata, Math.Max(1, numbers.Count)).Members();
        return Array.FindAll(members, edges => edges is not [int first, ..] || periods?[first] != 0);
    }

    /// <summary>Marks with -1 each edge whose page would have its old or its new user twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Refuse(Adjacency pages, int[] offered, int users)
    {
        // A user is marked with 2p + 2 once page p has named it, and with 2p + 3 once it has done so again.
        uint[] marks = new uint[users];
        int[] held = pages.Neighbours;
        for (int page = 0; page < pages.Count; page++)
        {
            uint once = (2 * (uint)page) + 2;
            for (int edge = pages.Offsets[page]; edge < pages.Offsets[page + 1]; edge++)
            {
                marks[held[edge]] = marks[held[edge]] < once ? once : once + 1;
                marks[offered[edge]] = marks[offered[edge]] < once ? once : once + 1;
            }

            for (int edge = pages.Offsets[page]; edge < pages.Offsets[page + 1]; edge++)
            {
                offered[edge] = marks[held[edge]] + marks[offered[edge]] == 2 * once ? offered[edge] : -1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Offer(int[][] strata, int[] held, int[] offered, double share, Random random)
    {
        foreach (int[] edges in strata)
        {
            Grouping.Shuffle(edges, random);
            int paired = (int)(share * edges.Length) & ~1;
            for (int at = 0; at < paired; at++)
            {
                offered[edges[at]] = held[edges[at ^ 1]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Swap(int[][] strata, int[] held, int[] offered, int[]? origins)
    {
        foreach (int[] edges in strata)
        {
            for (int at = 1; at < edges.Length; at += 2)
            {
                if (offered[edges[at - 1]] is >= 0 and int first && offered[edges[at]] is >= 0 and int second)
                {
                    held[edges[at - 1]] = first;
                    held[edges[at]] = second;
                    if (origins is not null)
                    {
                        (origins[edges[at - 1]], origins[edges[at]]) = (origins[edges[at]], origins[edges[at - 1]]);
                    }
                }
            }
        }
    }
}
