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

    /// <summary>A community that an earlier run left whole must pass the test by this factor to be divided.</summary>
    private const double Reluctance = 1.15;

    private readonly int[][] _earlierSizes =
        [.. problem.Options.Earlier.Select(level => new Grouping(level, level.Max() + 1).Sizes())];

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

            (Estimate below, parents) = Settled(level, labels, pages, parents, depth);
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
            Grouping? found = isOpen[community] && count <= MostParts ? PartsOf(members[community], depth) : null;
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

    private Grouping? PartsOf(int[] pages, int depth)
    {
        if (pages.Length < LeastPages)
        {
            return null;
        }

        Division division = new(problem, problem.Edges.Among(pages), $"pages from {pages[0]}") { Rounds = 1 };
        Significance test = division.Test(problem.HasPeriods ? Shuffle.InTime : Shuffle.OfDegrees);
        Grouping? earlier = EarlierParts(pages, depth);
        bool divides = test.Found
            && (earlier?.Count != 1 || test.Evidence > Reluctance * test.Threshold)
            && division is { Shown: > 1, IsFaint: false };
        Grouping? fresh = divides ? division.Cut(division.Shown) : null;

        // Parts that have lost their meaning fall to a modularity of 0, far below what a search makes of a shuffle.
        bool lasts = earlier?.Count > 1 && division.ModularityOf(earlier) > test.Shuffled.Average() / 2;
        return !lasts ? fresh : fresh is null ? earlier : division.Inherited(earlier!, fresh);
    }

    /// <summary>Those parts of an earlier run that lie mostly among some pages, if they hold most of them.</summary>
    private Grouping? EarlierParts(int[] pages, int depth)
    {
        if (problem.Options.Earlier is not { Count: > 0 } levels)
        {
            return null;
        }

        int[] level = levels[Math.Min(depth, levels.Count) - 1];
        int[] sizes = _earlierSizes[Math.Min(depth, levels.Count) - 1];
        int[] here = new Grouping(Array.ConvertAll(pages, page => level[page]), sizes.Length).Sizes();
        int[] own = [.. pages.Select(page => level[page] is >= 0 and int old && 2 * here[old] > sizes[old] ? old : -1)];
        return 2 * own.AsSpan().Count(-1) < own.Length ? new Grouping(own, sizes.Length).Compact() : null;
    }

    /// <summary>The level's fit without the parts that it leaves empty, and the community that each is of.</summary>
    private (Estimate, Grouping Parents) Settled(
        IMemberships above,
        int[][] labels,
        Grouping pages,
        Grouping parents,
        int depth
    )
    {
        double Sure(Side side, int node) => above.Probability(side, node, labels[(int)side][node]);
        int[][] start = [pages.Of, CovariateClustering.Unlabelled(problem)[1]];
        SharesModel model = new(problem.At(pages.Count), start, new Mixing(problem.Edges, pages).Concentration)
        {
            Pins = [null, null],
            Holds = depth <= problem.Options.Earlier.Count,
            Parents = new(labels, parents.Members(), Sure),
        };
        Estimate level = model.Run();
        int[] kept = [.. level.Memberships.Hardened().SelectMany(side => side).Distinct().Order()];
        return (level.Reordered(kept, kept), parents with { Of = Array.ConvertAll(kept, part => parents.Of[part]) });
    }
}
