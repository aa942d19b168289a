using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The level below a fit's communities: each is fitted as a network of its own, with K from the evidence.
/// </summary>
/// <param name="Labels">By side, each node's sub-community from 0, by community and then largest first.</param>
/// <param name="Most">The most sub-communities that one community could have.</param>
/// <param name="Unsearched">The communities that were too large to look into, and stay whole.</param>
[Experimental(Plumbing.Id)]
public sealed record Subcommunities(int[][] Labels, int Most, IReadOnlyList<int> Unsearched)
{
    private const int UsualMost = 12;

    /// <summary>The most edges of a community that is looked into.</summary>
    public const int LargestSearched = 500_000;

    /// <summary>From this many edges in the whole network on, fewer sub-communities are tried.</summary>
    private const int LargeNetwork = 200_000;

    /// <summary>Divides the communities of a network that was fitted with these options.</summary>
    public static Subcommunities Of(Network network, FitOptions options, Fit fit, CancellationToken cancellation)
    {
        int most = network.EdgeCount < LargeNetwork ? UsualMost : 4;
        int[] inner = new int[fit.K];
        foreach (Edge edge in network.Edges.Where(edge => fit.Labels[0][edge.Page] == fit.Labels[1][edge.User]))
        {
            inner[fit.Labels[0][edge.Page]]++;
        }

        int[][] labels = Array.ConvertAll(fit.Labels, side => new int[side.Length]);
        int next = 0;
        for (int community = 0; community < fit.K; community++)
        {
            int[][] members = Array.ConvertAll(fit.Labels, side =>
                Enumerable.Range(0, side.Length).Where(node => side[node] == community).ToArray()
            );
            int[][] parts = inner[community] is > 0 and <= LargestSearched
                ? Divide(network.Induced(members[0], members[1]), options, fit.Covariates, most, cancellation)
                : Array.ConvertAll(members, side => new int[side.Length]);
            for (int side = 0; side < 2; side++)
            {
                foreach ((int node, int part) in members[side].Zip(parts[side]))
                {
                    labels[side][node] = next + part;
                }
            }

            next += parts.SelectMany(side => side).DefaultIfEmpty(-1).Max() + 1;
        }

        return new(labels, most, [.. Enumerable.Range(0, fit.K).Where(one => inner[one] > LargestSearched)]);
    }

    private static int[][] Divide(
        Network community,
        FitOptions whole,
        Covariates used,
        int most,
        CancellationToken cancellation
    )
    {
        FitOptions options = new()
        {
            Covariates = used & Problem.Available(community),
            Connectivity = Connectivity.Planted,
            DegreeCorrection = whole.DegreeCorrection,
            Weighted = whole.Weighted,
            Seed = whole.Seed,
            Threads = whole.Threads,
            Brief = true,
        };
        int k = new KSelection(community, options, KSelection.Level.Lower(most), cancellation).Choose();
        return BlockModel.Fit(community, options with { K = k }, cancellation).Labels;
    }
}
