using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>
/// Looks within one community for two parts that are apart only for a time. A search flatters the edges that it was
/// given, so the parts are found without a quarter of the users, and only those are heard on whether anything changed.
/// </summary>
internal sealed class Parting
{
    /// <summary>The window is searched in halves, quarters and so on, down to this many spans.</summary>
    private const int MostSpans = 16;

    /// <summary>Fewer edges than this could never give the evidence for a change.</summary>
    private const int LeastEdges = 100;

    private readonly int[] _pages;
    private readonly Slice[] _slices;
    private readonly FitOptions _options;
    private readonly CancellationToken _cancellation;

    /// <param name="slices">The edges of the community's pages.</param>
    /// <param name="seed">That of every random choice.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Parting(Slice[] slices, int seed, CancellationToken cancellation)
    {
        _pages = [.. slices.SelectMany(slice => slice.Edges).Select(edge => edge.Page).Distinct().Order()];
        Edge Own(Edge edge) => edge with { Page = _pages.BinarySearch(edge.Page) };
        _slices = Array.ConvertAll(slices, slice => slice with { Edges = Array.ConvertAll(slice.Edges, Own) });
        _options = new() { K = 2, Shares = true, Weighted = false, Brief = true, Seed = seed, Threads = 1 };
        _cancellation = cancellation;
    }

    /// <summary>The pages of the smaller part, and when it is with the rest; null if there is none.</summary>
    public (int[] Pages, Kinship Kinship)? Find(double overlap)
    {
        Slice[] heard = Array.ConvertAll(_slices, slice => slice.Where(IsHeard));
        Kinship? Tested(Range span) =>
            Halves(_slices[span].SelectMany(slice => slice.Edges).Where(edge => !IsHeard(edge))) is { } parts
                ? Kinship.Of(Array.ConvertAll(heard, slice => new SliceTies(slice, parts, 2).Between(0, 1)), overlap)
                : null;
        if (Spans().Select(Tested).MaxBy(kinship => kinship?.Evidence ?? 0) is not { } best)
        {
            return null;
        }

        int[] halves = Halves(_slices.Where((_, at) => !best.Together[at]).SelectMany(slice => slice.Edges)) ?? [];
        int[] smaller = [.. _pages.Zip(halves).Where(page => page.Second == 1).Select(page => page.First)];
        return smaller.Length > 0 && halves.Contains(0) ? (smaller, best) : null;
    }

    /// <summary>A hash of the user's number, which may follow topics.</summary>
    private bool IsHeard(Edge edge) => ((uint)edge.User + (uint)_options.Seed) * 0x9E3779B1 >> 30 == 0;

    private IEnumerable<Range> Spans()
    {
        List<Range> spans = [];
        for (int count = 2; count <= MostSpans && count < 2 * _slices.Length; count *= 2)
        {
            int Start(int span) => span * _slices.Length / count;
            spans.AddRange(Enumerable.Range(0, count).Select(span => Start(span)..Start(span + 1)));
        }

        return spans.Distinct();
    }

    /// <summary>Each page's half by some edges, the larger first, or -1 if they tie it to no other.</summary>
    private int[]? Halves(IEnumerable<Edge> edges)
    {
        int[][] users =
        [
            .. edges.GroupBy(edge => edge.User, edge => edge.Page, (_, pages) => pages.Distinct().ToArray())
                .Where(pages => pages.Length > 1),
        ];
        if (users.Length < 2 || users.Sum(pages => pages.Length) < LeastEdges)
        {
            return null;
        }

        Network network = new(
            NodeSet.Numbered(_pages.Length),
            NodeSet.Numbered(users.Length),
            users.SelectMany((pages, user) => pages.Select(page => new Edge(page, user)))
        );
        int[] halves = BlockModel.Fit(network, _options, _cancellation).Labels[0];
        return [.. halves.Select((half, page) => network.Degree(Side.Page, page) > 0 ? half : -1)];
    }
}
