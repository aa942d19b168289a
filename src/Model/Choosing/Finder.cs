using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// How an answer is chosen. One search gives a tree of communities, and shuffles say whether they are real. Without a
/// K, the tree says which cut to show. With one, the answer is the level that has so many communities, or else the cut.
/// Where the search finds only noise, the paper's model has a hearing of its own: see <see cref="FaintEdges"/>.
/// </summary>
internal sealed class Finder
{
    /// <summary>Edges are not faint, whatever two searches say, at this multiple of a shuffle's modularity.</summary>
    private const double Clear = 1.75;

    private readonly Problem _problem;
    private readonly Division _division;
    private readonly Significance? _test;

    /// <param name="problem">The problem. Its K counts only if the options give it.</param>
    public Finder(Problem problem)
    {
        _problem = problem;
        _division = new(problem, problem.Edges, "all pages");
        _test = problem.Options.Brief ? null : _division.Test(Shuffle.OfDegrees);
        if (_test is not null && problem.HasPeriods)
        {
            // Shuffles lose the eras within a long period, and keep the topics among edges without a time.
            Timing timing = problem.Network.Timing!;
            _test =
                !_test.Found ? _test with { BeyondTime = false }
                : _division.Test(Shuffle.InTime) is { } inTime && !(inTime.Found ? timing.IsCoarse : timing.IsPatchy)
                    ? _test.With(inTime)
                : _test;
        }
    }

    private bool IsPlain => _problem.Options.Method == Method.Modularity;

    private bool IsClear => _test is { } test && test.Evidence > Clear * test.Shuffled.Average();

    private bool IsFaint => !IsPlain && (_test is { Found: false } || (!IsClear && _division.IsFaint));

    private int Least => Math.Max(1, _problem.PinnedCommunities);

    private int Most => Math.Min(FitOptions.MostCommunities, Network.Sides.Min(_problem.Count));

    public static Estimate FromAskedStart(Problem problem) =>
        new LastStep(problem, Starts.Asked(problem)!.Likeliest(problem)[0]).Run();

    public Estimate Run()
    {
        Estimate answer = _problem.Options.K is { } count ? OfGivenSize(count) : FirstLevel();
        answer = Inherited(answer) is { } held ? held with { KScores = answer.KScores } : answer;
        bool byModel = _test is { Found: false } && !IsPlain && FaintEdges.AreBeyondChance(_problem, answer);
        Significance? test = byModel ? _test! with { Found = true, ByModel = true, BeyondTime = null } : _test;
        return answer with { Structure = test };
    }

    private Estimate FirstLevel()
    {
        Estimate? level = IsFaint ? FaintEdges.Likeliest(_problem, _division, Least, Most) : null;
        bool isChance = level is null && _test is { Found: false };
        level ??= Occupied(_division.Cut(Math.Clamp(isChance ? 1 : _division.Shown, Least, Most)));
        return level with { KScores = [new(1, 0, GivenCovariates: false), .. isChance ? [] : _division.Tree.Cuts] };
    }

    private Estimate OfGivenSize(int count)
    {
        if (Starts.IsAsked(_problem) && !IsPlain)
        {
            return FromAskedStart(_problem);
        }

        Grouping? cut = IsFaint ? _division.Cut(count) : null;
        if (cut is not null && FaintEdges.Fit(_problem, cut) is { } faint)
        {
            return faint;
        }

        if (_test is { Found: true } && _problem.Options.Pins.Count == 0 && count > 1)
        {
            Estimate first = FirstLevel() with { KScores = [] };

            // The last step empties only a few parts, so a level of twice as many is not worth finishing.
            Hierarchy hierarchy = new(_problem.Without(first.SetAside)) { MostParts = Math.Min(2 * count, Most) };
            IEnumerable<Estimate> below = hierarchy.Below(first.Memberships);
            if (below.Prepend(first).FirstOrDefault(one => one.K >= count) is { } level && level.K == count)
            {
                // The lower levels have shares.
                return _problem.AsksForPapersModel && count > first.K
                    ? Fitted(new(level.Memberships.Hardened()[0], count))
                    : level with { SetAside = first.SetAside };
            }
        }

        return Fitted(cut ?? _division.Cut(count));
    }

    /// <summary>The fit from an earlier run's communities, unless there are none or they do not suit.</summary>
    private Estimate? Inherited(Estimate fresh)
    {
        int[] earlier = _problem.Options.Earlier is [int[] first, ..] && !IsPlain ? first : [0];
        if (earlier.Max() < 1 || _test is not { Found: true })
        {
            return null;
        }

        Grouping cut =
            _division.Inherited(new(earlier, earlier.Max() + 1), new(fresh.Memberships.Hardened()[0], fresh.K));
        return cut.Count < Math.Max(2, Least) || cut.Count > Most ? null
            : _problem.Options.K is null ? Occupied(cut, holds: true)
            : cut.Count == fresh.K ? Fitted(cut, holds: true)
            : null;
    }

    /// <summary>The fit of a cut, made again without any community that it leaves with no page.</summary>
    private Estimate Occupied(Grouping cut, bool holds = false)
    {
        while (true)
        {
            Estimate level = Fitted(cut, holds);
            Grouping kept = new Grouping(level.Memberships.Hardened()[0], cut.Count).Occupied();
            if (Math.Max(kept.Count, Least) == cut.Count || IsPlain)
            {
                return level;
            }

            if (kept.Count == 1)
            {
                // The shuffles have said that there is more than one, so it is the paper's model that has failed.
                return new LastStep(_problem.At(cut.Count), cut.Of, hasShares: true).Run();
            }

            cut = cut.Then(kept) with { Count = Math.Max(kept.Count, Least) };
        }
    }

    /// <summary>Plain modularity divides both sides and has no model behind it, so its nodes are certain.</summary>
    private Estimate Fitted(Grouping cut, bool holds = false)
    {
        if (!IsPlain)
        {
            return new LastStep(_problem.At(cut.Count), cut.Of) { IsFaint = IsFaint, Holds = holds }.Run();
        }

        SparseBelief[] beliefs = Array.ConvertAll(cut.Of, SparseBelief.Certain);
        int[] sizes = cut.Sizes();
        double all = sizes.Sum() + cut.Count;
        double[] shares = Array.ConvertAll(sizes, size => (size + 1) / all);
        int pages = _problem.Count(Side.Page);
        return new(new SparseMemberships([beliefs[..pages], beliefs[pages..]], [shares, shares]));
    }
}
