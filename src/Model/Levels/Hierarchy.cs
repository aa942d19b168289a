using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Communities within communities. The first level is a fit's own. Each community of a level is then fitted as a
/// network by itself, and is divided only if its parts beat shuffles of its own edges.
/// </summary>
internal sealed class Hierarchy(Network network, FitOptions options, Fit fit, CancellationToken cancellation)
{
    private readonly List<int[][]> _levels = [fit.Labels];

    /// <summary>
    /// Whether each community of the last level may have parts. One that chance would give too has none worth naming.
    /// </summary>
    private List<bool> _open = [.. Enumerable.Repeat(fit.HasStructure != false || options.K == 1, fit.K)];

    public int[][][] Levels()
    {
        while (_levels.Count < FitOptions.MostLevels && _open.Contains(true))
        {
            Network.ReleaseMemory(network.EdgeCount);
            int[][][] members = Array.ConvertAll(_levels[^1], side => new Grouping(side, _open.Count).Members());
            Add(members, Divide(members));
        }

        return [.. _levels];
    }

    /// <summary>The parts of each community; null where it has none.</summary>
    private (int[][] Labels, int K)?[] Divide(int[][][] members)
    {
        int[] above = _levels[^1][(int)Side.User];
        int[] positions = new int[above.Length];
        foreach ((int position, int user) in members[1].SelectMany(users => users.Index()))
        {
            positions[user] = position;
        }

        int done = 0;
        int all = _open.Count(open => open);
        return new Workers(options.Threads, cancellation).Select(_open.Count, community =>
        {
            if (!_open[community])
            {
                return null;
            }

            int Position(int user) => above[user] == community ? positions[user] : -1;
            (int[][], int)? parts = PartsOf(network.Induced(members[0][community], members[1][community], Position));
            string task = $"Communities divided for level {_levels.Count + 1}";
            options.Progress?.Invoke(task, Interlocked.Increment(ref done), all);
            return parts;
        });
    }

    private (int[][] Labels, int K)? PartsOf(Network inner)
    {
        // The communities share the effort and the threads as they share the edges.
        double share = (double)inner.EdgeCount / network.EdgeCount;
        FitOptions own = new()
        {
            Covariates = fit.CovariatesUsed & Problem.Available(inner),
            Connectivity = Connectivity.Planted,
            DegreeCorrection = options.DegreeCorrection,
            Weighted = options.Weighted,
            Seed = options.Seed,
            Effort = new((int)(share * SearchEffort.Usual.Edges)),
            Threads = (int)Math.Ceiling(share * options.Threads),
        };
        return inner.EdgeCount > 0 && new Level(new(inner, own, 1, cancellation)).Tested(out _) is { } found
            ? (new Fit(found.Problem, found.Estimate, []).Labels, found.Problem.K)
            : null;
    }

    private void Add(int[][][] members, (int[][] Labels, int K)?[] parts)
    {
        int[][] below = Array.ConvertAll(_levels[^1], side => new int[side.Length]);
        _open = [];
        for (int community = 0; community < parts.Length; community++)
        {
            for (int side = 0; side < 2; side++)
            {
                foreach ((int position, int node) in members[side][community].Index())
                {
                    below[side][node] = _open.Count + (parts[community]?.Labels[side][position] ?? 0);
                }
            }

            int nodes = members[0][community].Length + members[1][community].Length;
            _open.AddRange(Enumerable.Repeat(parts[community] is not null, parts[community]?.K ?? Math.Min(1, nodes)));
        }

        if (_open.Contains(true))
        {
            _levels.Add(below);
        }
    }
}
