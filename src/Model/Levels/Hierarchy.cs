using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Communities within communities. The pages of each community are searched as a network of their own, with all who
/// edited them, and are divided only if the parts beat shuffles of those edges. Users' shares then settle the level.
/// </summary>
internal sealed class Hierarchy(Problem problem)
{
    /// <summary>A community with fewer pages can be read whole.</summary>
    private const int LeastPages = 20;

    /// <summary>A level with fewer than this multiple of the communities above would only repeat them.</summary>
    private const double LeastGrowth = 1.1;

    /// <summary>The levels end before one for which the search finds more parts than this.</summary>
    public int MostParts { get; init; } = FitOptions.MostCommunities;

    /// <summary>The levels below one, each found only when it is asked for.</summary>
    public IEnumerable<Estimate> Below(IMemberships level)
    {
        bool[] isOpen = [.. Enumerable.Repeat(problem.Options.Method != Method.Modularity, level.K)];
        for (int depth = 2; depth <= FitOptions.MostLevels; depth++)
        {
            int[][] labels = level.Hardened();
            (Grouping pages, Grouping parents) = Divided(new(labels[0], level.K), isOpen, depth);
            if (pages.Count < LeastGrowth * level.K || pages.Count > MostParts)
            {
                yield break;
            }

            (Estimate below, parents) = Settled(level, labels, pages, parents);
            int[] families = parents.Sizes();
            isOpen = [.. parents.Of.Select(parent => families[parent] > 1)];
            if (!isOpen.Contains(true))
            {
                yield break;
            }

            level = below.Memberships;
            yield return below;
        }
    }

    /// <summary>Each page's part, and the community that each part is of.</summary>
    private (Grouping Pages, Grouping Parents) Divided(Grouping above, bool[] isOpen, int depth)
    {
        int[][] members = above.Members();
        int done = 0;
        int count = above.Count;
        Grouping?[] parts = problem.Work.Select(members.Length, community =>
        {
            Grouping? found = isOpen[community] && count <= MostParts ? PartsOf(members[community]) : null;
            Interlocked.Add(ref count, (found?.Count ?? 1) - 1);
            problem.Report($"Communities divided for level {depth}", Interlocked.Increment(ref done), members.Length);
            return found;
        });
        int[] below = new int[above.Of.Length];
        List<int> parents = [];
        foreach ((int community, Grouping? own) in parts.Index())
        {
            foreach ((int position, int page) in members[community].Index())
            {
                below[page] = own?.Of[position] is < 0 ? -1 : parents.Count + (own?.Of[position] ?? 0);
            }

            parents.AddRange(Enumerable.Repeat(community, own?.Count ?? 1));
        }

        return (new(below, parents.Count), new([.. parents], above.Count));
    }

    private Grouping? PartsOf(int[] pages)
    {
        if (pages.Length < LeastPages)
        {
            return null;
        }

        Division division = new(problem, problem.Edges.Among(pages), $"pages from {pages[0]}") { Rounds = 1 };
        bool divides = division.Test(problem.HasPeriods ? Shuffle.InTime : Shuffle.OfDegrees).Found
            && division is { Shown: > 1, IsFaint: false };
        return divides ? division.Cut(division.Shown) : null;
    }

    /// <summary>The level's fit without the parts that it leaves empty, and the community that each is of.</summary>
    private (Estimate, Grouping Parents) Settled(IMemberships above, int[][] labels, Grouping pages, Grouping parents)
    {
        double Sure(Side side, int node) => above.Probability(side, node, labels[(int)side][node]);
        int[][] start = [pages.Of, CovariateClustering.Unlabelled(problem)[1]];
        SharesModel model = new(problem.At(pages.Count), start, new Mixing(problem.Edges, pages).Concentration)
        {
            Pins = [null, null],
            Parents = new(labels, parents.Members(), Sure),
        };
        Estimate level = model.Run();
        int[] kept = [.. level.Memberships.Hardened().SelectMany(side => side).Distinct().Order()];
        return (level.Reordered(kept, kept), parents with { Of = Array.ConvertAll(kept, part => parents.Of[part]) });
    }
}
