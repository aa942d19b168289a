using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// One run of belief propagation with its parameters: edges A_ij ~ Poisson(d_i d_j ω_kl), learned by EM. A sweep
/// updates all pages and then all users. The score is the Bethe log-likelihood,
/// Σ log Z_i − Σ log Z_ij + κ₁ᵀωκ₂, above that of the edges under a single community.
/// </summary>
internal abstract class Propagator(Problem problem) : IDisposable
{
    /// <summary>Nodes added to each community's share, so that an empty one can fill again.</summary>
    public const double PriorNodes = 0.01;

    /// <summary>A <see cref="Change"/> that is too large for a run whose score has stopped rising.</summary>
    private const double Swing = 0.02;

    private const string Task = "Sweeps of belief propagation";

    private readonly List<double> _trace = [];
    private bool _holdsCovariates;

    public Connectivity Connectivity { get; private set; }

    public WeightOdds Odds { get; set; } = WeightOdds.Even;

    public double Score => _trace[^1];

    /// <summary>The root mean square of the distance that beliefs moved in the last sweep.</summary>
    public double Change { get; private set; }

    /// <summary>The score that one rate within all communities would lose.</summary>
    public double LossByPooling => Planted.LossByPooling();

    /// <summary>How many distinct rates there are.</summary>
    public int RateCount =>
        Connectivity == Connectivity.General ? K * K
        : Pooled ? 2
        : K + 1;

    protected int Sweeps => _trace.Count;

    protected Problem Problem => problem;

    protected int K => problem.K;

    protected CovariateModel Gaussians { get; private set; } = new(problem, 1);

    /// <summary>Whether planted rates share one rate within.</summary>
    protected bool Pooled { get; private set; }

    /// <summary>The share of its old belief that a node of a dense run keeps. It moves no fixed point.</summary>
    protected float Damping { get; private set; }

    /// <summary>The edges within communities, by the class of their weight.</summary>
    protected double[] WithinByClass { get; set; } = [];

    /// <summary>The edges within each community, as the last sweep counted them.</summary>
    protected abstract PlantedCounts Planted { get; }

    /// <summary>The covariates' terms that belong to no node.</summary>
    protected abstract double CovariateScore { get; }

    /// <summary>A run with a lane for each community where that is cheap or needed, and else a sparse one.</summary>
    public static Propagator For(Problem problem, SideLayout[] layouts) =>
        problem.IsDense
            ? LaneWidth.Run(problem.K, new Dense(problem, layouts))
            : new SparsePropagator(problem, layouts);

    /// <summary>Forgets everything, and takes beliefs, messages and planted parameters from a start.</summary>
    public virtual void Restart(StartingPoint start)
    {
        _trace.Clear();
        _holdsCovariates = false;
        Pooled = start.PoolsRates;
        Damping = 0;
        Connectivity = Connectivity.Planted;
        Change = double.PositiveInfinity;
        Gaussians = new(problem, 1);
        Announce(start);
        Learn();
        _holdsCovariates = start.HoldsCovariates;
    }

    /// <summary>Sweeps and learns until the beliefs settle, or for at most a number of sweeps more.</summary>
    public void Run(int sweeps, double tolerance)
    {
        for (int sweep = 0; sweep < sweeps && (sweep == 0 || Change > tolerance); sweep++)
        {
            problem.Report(Task, sweep, sweeps);
            Sweep();
            Learn();

            // Where K is too large, or the graph is dense and has little structure, nodes swing between communities
            // that are alike and the score falls.
            if (problem.IsDense && _trace.Count > 2 && Score < _trace[^2] - 1 && Change > Swing)
            {
                Damping = Math.Min(0.8f, Damping + 0.4f);
            }
        }

        // Away from a fixed point damping inflates the score, so a run that still swings ends without it.
        for (int sweep = Damping > 0 && Change > Swing / 4 ? 0 : 3; sweep < 3; sweep++)
        {
            Damping = 0;
            Sweep();
            Learn();
        }

        problem.Report(Task, sweeps, sweeps);
    }

    public void Sweep()
    {
        _trace.Add(CovariateScore + UpdateSides(out double change));
        Change = Math.Sqrt(change / problem.Network.NodeCount);
    }

    /// <summary>Gives all communities one rate within, as in the paper, if that loses less than so much.</summary>
    /// <returns>Whether it did.</returns>
    public bool PoolIfLossIsBelow(double most)
    {
        if (LossByPooling < most)
        {
            Pooled = true;
            Change = double.PositiveInfinity;
            LearnRates();
        }

        return Pooled;
    }

    /// <summary>Changes the form of the rates, of which only a dense run has more than one.</summary>
    public void Take(Connectivity connectivity)
    {
        Connectivity = connectivity;
        Change = double.PositiveInfinity;
        if (connectivity == Connectivity.Planted)
        {
            LearnRates();
        }
    }

    /// <summary>
    /// The penalised log p(A | X) above that of a single community: the score, less that of the nodes with no edges.
    /// </summary>
    public double Evidence() => K == 1 ? 0 : Score - Penalty() - CovariateScore - Network.Sides.Sum(ScoreWithoutEdges);

    /// <summary>
    /// Null if the beliefs, or else the last ten scores, move so little that the evidence can be trusted. Otherwise,
    /// how far the score lies above the lowest of those ten.
    /// </summary>
    public double? Swell(double evidence) =>
        Change <= Swing / 4 || (_trace.Count > 10 && _trace[^10..].Max() - _trace[^10..].Min() < evidence / 10)
            ? null
            : Score - _trace.TakeLast(10).Min();

    /// <summary>What the parameters of the edges cost.</summary>
    public double Penalty() => problem.Penalty((2 * (K - 1)) + (RateCount - 1) + (WithinByClass.Length - 1));

    /// <summary>Each node's most probable community, by side.</summary>
    public abstract int[][] Labels();

    public Estimate ToEstimate(double tolerance) =>
        Read() with { Converged = Change <= tolerance, Trace = [.. _trace] };

    public abstract void Dispose();

    /// <summary>
    /// Sets the beliefs and the users' messages, and counts the edges as if their ends were independent.
    /// </summary>
    protected abstract void Announce(StartingPoint start);

    /// <summary>Updates pages and then users. Returns the score without <see cref="CovariateScore"/>.</summary>
    /// <param name="change">The squared distance that the beliefs moved.</param>
    protected abstract double UpdateSides(out double change);

    /// <summary>ω = M/(κ₁κ₂ᵀ).</summary>
    protected abstract void LearnRates();

    /// <summary>Learns a side's shares and discrete covariates, and returns the moments of its Gaussian ones.</summary>
    protected abstract double[] LearnSide(Side side);

    /// <summary>Σ log Z_i over a side, as if its nodes had no edges.</summary>
    protected abstract double ScoreWithoutEdges(Side side);

    /// <summary>The beliefs and the parameters.</summary>
    protected abstract Estimate Read();

    /// <summary>The M step.</summary>
    private void Learn()
    {
        LearnRates();
        Odds = problem.Weights is { } classes ? WeightOdds.Learned(classes, WithinByClass) : Odds;
        double[][] moments = Array.ConvertAll(Network.Sides, LearnSide);
        if (!_holdsCovariates)
        {
            Gaussians.Update(moments);
        }
    }

    private sealed class Dense(Problem problem, SideLayout[] layouts) : LaneWidth.IJob<Propagator>
    {
        Propagator LaneWidth.IJob<Propagator>.Run<T>() => new DensePropagator<T>(problem, layouts);
    }
}
