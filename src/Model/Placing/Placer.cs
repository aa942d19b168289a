using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Places the new nodes at one level, in waves that spread from the fitted ones. A node hears only from its own wave
/// and
/// earlier ones, so its own belief never comes back to it.
/// </summary>
internal sealed class Placer
{
    private readonly Problem _problem;
    private readonly PlacedLevel _level;
    private readonly PlacedCovariates[] _covariates;
    private readonly Func<Side, int, int[]> _candidates;

    /// <param name="problem">The network with the covariates that take part.</param>
    /// <param name="known">By side, each node's community, or -1 for a new node.</param>
    /// <param name="candidates">The communities that a new node may join.</param>
    public Placer(Problem problem, int[][] known, Func<Side, int, int[]> candidates)
    {
        _problem = problem;
        _candidates = candidates;
        _level = new(problem.Network, known);
        _covariates =
            [.. Network.Sides.Select(side => new PlacedCovariates(problem, side, known[(int)side], _level.K))];
        Communities = Array.ConvertAll(known, side => side.ToArray());
        Beliefs = Array.ConvertAll(known, side => new double[]?[side.Length]);
        Doubts = Array.ConvertAll(known, side => new double[side.Length]);
    }

    public int[][] Communities { get; }

    /// <summary>By side, the probability that each placed node is not of its community.</summary>
    public double[][] Doubts { get; }

    /// <summary>By side, the beliefs of each placed node, in the order of its candidates.</summary>
    public double[]?[][] Beliefs { get; }

    public void Run(CancellationToken cancellation)
    {
        Spread(Unplaced(IsTied), cancellation);
        Spread(
            Unplaced((side, node) => !_covariates[(int)side].AreNone && _covariates[(int)side].AreKnownOf(node)),
            cancellation
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Member> Unplaced(Func<Side, int, bool> chosen)
    {
        List<Member> found = [];
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < Communities[(int)side].Length; node++)
            {
                if (Communities[(int)side][node] < 0 && chosen(side, node))
                {
                    found.Add(new(side, node));
                }
            }
        }

        return found;
    }

    private bool IsTied(Side side, int node)
    {
        foreach (int neighbour in _problem.Links(side).Of(node))
        {
            if (Communities[1 - (int)side][neighbour] >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Spread(List<Member> wave, CancellationToken cancellation)
    {
        for (; wave.Count > 0; wave = Beside(wave))
        {
            for (int pass = 0; pass < 2; pass++)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (((Side side, int node), double[] belief) in wave.Zip(wave.ConvertAll(Belief)))
                {
                    int best = Array.IndexOf(belief, belief.Max());
                    Communities[(int)side][node] = _candidates(side, node)[best];
                    Doubts[(int)side][node] = 1 - belief[best];
                    Beliefs[(int)side][node] = belief;
                }
            }
        }
    }

    /// <summary>The neighbours of some nodes that have no community yet.</summary>
    private List<Member> Beside(List<Member> nodes)
    {
        HashSet<Member> found = [];
        foreach ((Side side, int node) in nodes)
        {
            foreach (int neighbour in _problem.Links(side).Of(node))
            {
                if (Communities[1 - (int)side][neighbour] < 0)
                {
                    found.Add(new(Problem.Other(side), neighbour));
                }
            }
        }

        return [.. found];
    }

    /// <summary>A neighbour counts as far as it is sure of its community, and says nothing for the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Belief(Member member)
    {
        (Side side, int node) = member;
        int other = 1 - (int)side;
        PlacedCovariates covariates = _covariates[(int)side];
        int[] candidates = _candidates(side, node);
        double[] scores = new double[candidates.Length];
        for (int at = 0; candidates.Length > 1 && at < scores.Length; at++)
        {
            scores[at] = Math.Log(_level.Sizes[(int)side][candidates[at]] + 0.5);
            scores[at] += covariates.AreNone ? 0 : covariates.LogLikelihood(node, candidates[at]);
            foreach (int neighbour in _problem.Links(side).Of(node))
            {
                if (Communities[other][neighbour] is >= 0 and int community)
                {
                    double doubt = Doubts[other][neighbour];
                    scores[at] += Math.Log(doubt + ((1 - doubt) * _level.Rate(side, candidates[at], community)));
                }
            }
        }

        double most = scores.Max();
        scores = Array.ConvertAll(scores, score => Math.Exp(score - most));
        double sum = scores.Sum();
        return Array.ConvertAll(scores, score => score / sum);
    }

    private sealed record Member(Side Side, int Node);
}
