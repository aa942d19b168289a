using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Communities within communities. The first level is a fit's own. Each community of a level is then fitted as a
/// network by itself, and is divided only if its parts beat shuffles of its own edges.
/// </summary>
/// <param name="Levels">
/// For each level and side, each node's community from 0. Below the first they are numbered by the community that
/// they divide, and then largest first.
/// </param>
[Experimental(Plumbing.Id)]
public sealed record Hierarchy(IReadOnlyList<int[][]> Levels)
{
    /// <summary>The most levels.</summary>
    public const int MostLevels = 5;

    /// <summary>The number of communities at each level that have any node.</summary>
    public int[] Sizes => [.. Levels.Select(level => level.SelectMany(side => side).Distinct().Count())];

    /// <summary>Divides the communities of a network that was fitted with these options.</summary>
    public static Hierarchy Of(Network network, FitOptions options, Fit fit, CancellationToken cancellation)
    {
        List<int[][]> levels = [fit.Labels];
        FitOptions within = new()
        {
            Covariates = fit.CovariatesUsed,
            Connectivity = Connectivity.Planted,
            DegreeCorrection = options.DegreeCorrection,
            Weighted = options.Weighted,
            Seed = options.Seed,
            Threads = options.Threads,
            Progress = options.Progress,
        };

        // Communities that chance would give too have no parts worth naming.
        bool[] open = [.. Enumerable.Repeat(fit.HasStructure != false || options.K == 1, fit.K)];
        while (levels.Count < MostLevels && open.Contains(true))
        {
            MemoryNeed.Release(network.EdgeCount);
            int[][] below = Divide(network, within, levels, ref open, cancellation);
            if (open.Contains(true))
            {
                levels.Add(below);
            }
        }

        return new(levels);
    }

    /// <summary>The level below the last. A community is open unless it is known to have no parts.</summary>
    private static int[][] Divide(
        Network network,
        FitOptions options,
        List<int[][]> levels,
        ref bool[] open,
        CancellationToken cancellation
    )
    {
        bool[] divides = open;
        int[][] above = levels[^1];
        int[][][] members = Array.ConvertAll(above, side => new Grouping(side, divides.Length).Members());
        int[] positions = new int[network.Users.Count];
        foreach ((int position, int user) in members[1].SelectMany(users => users.Index()))
        {
            positions[user] = position;
        }

        string task = $"Communities divided for level {levels.Count + 1}";
        int done = 0;
        int all = divides.Count(one => one);
        Fit? Parts(int community)
        {
            Network inner = network.Induced(
                members[0][community],
                members[1][community],
                user => above[1][user] == community ? positions[user] : -1
            );

            // The communities share the effort and the threads as they share the edges.
            double share = (double)inner.EdgeCount / network.EdgeCount;
            FitOptions own = options with
            {
                Covariates = options.Covariates & Problem.Available(inner),
                Effort = new((int)(share * options.Effort.Edges)),
                Threads = (int)Math.Ceiling(share * options.Threads),
                Progress = null,
            };
            Fit? fit = inner.EdgeCount > 0 ? BlockModel.Fit(inner, own, cancellation) : null;
            options.Progress?.Invoke(task, Interlocked.Increment(ref done), all);
            return fit;
        }

        (int[][] Labels, int K)?[] parts = new Workers(options.Threads, cancellation).Select<(int[][], int)?>(
            divides.Length,
            community => divides[community] && Parts(community) is { K: > 1 } fit ? (fit.Labels, fit.K) : null
        );
        int[][] below = Array.ConvertAll(above, side => new int[side.Length]);
        List<bool> next = [];
        for (int community = 0; community < parts.Length; community++)
        {
            for (int side = 0; side < 2; side++)
            {
                foreach ((int position, int node) in members[side][community].Index())
                {
                    below[side][node] = next.Count + (parts[community]?.Labels[side][position] ?? 0);
                }
            }

            int nodes = members[0][community].Length + members[1][community].Length;
            next.AddRange(Enumerable.Repeat(parts[community] is not null, parts[community]?.K ?? Math.Min(1, nodes)));
        }

        open = [.. next];
        return below;
    }
}
