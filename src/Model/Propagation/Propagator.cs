using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// One run of belief propagation with its parameters: edges A_ij ~ Poisson(d_i d_j ω_kl), learned by EM. A sweep
/// updates all pages and then all users. The score is the Bethe log-likelihood,
/// Σ log Z_i − Σ log Z_ij + κ₁ᵀωκ₂, above that of the edges under a single community.
/// </summary>
internal sealed class Propagator<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>A <see cref="Change"/> that is too large for a run whose score has stopped rising.</summary>
    private const double Swing = 0.02;

    private const string Task = "Sweeps of belief propagation";

    private readonly List<double> _trace = [];
    private readonly Problem _problem;
    private readonly SideLayout[] _layouts;
    private readonly LaneArray<T> _messages;
    private readonly SideKernel<T>[] _kernels;
    private readonly CovariateModel _gaussians;
    private BlockCounts _counts;

    /// <summary>Whether planted rates share one rate within.</summary>
    private bool _isPooled;

    /// <summary>The share of its old belief that a node keeps. It moves no fixed point.</summary>
    private float _damping;

    /// <summary>The edges within communities, by the class of their weight.</summary>
    private double[] _withinByClass = [];

    /// <summary>Takes beliefs, messages and planted parameters from a start.</summary>
    public Propagator(Problem problem, StartingPoint start)
    {
        _problem = problem;
        _layouts = problem.Work.Select(2, side => new SideLayout(problem, (Side)side));
        _messages = new(problem.Network.EdgeCount);
        _kernels = Array.ConvertAll(_layouts, layout =>
            new SideKernel<T>(layout, K, _messages) { Discretes = DiscreteModel.Of(problem, layout.Side, T.Count) }
        );
        _gaussians = new(problem, 1);
        Announce(start);
        _counts = Count(Side.Page);
        Rates = _counts.Rates(Connectivity);
        Learn();
        if (start.IsVague)
        {
            Rates = Matrix<double>.Build.Dense(K, K, (a, b) => OverallRate * K / (K + 9) * (a == b ? 10 : 1));
        }
    }

    public Connectivity Connectivity { get; private set; } = Connectivity.Planted;

    /// <summary>ω.</summary>
    public Matrix<double> Rates { get; set; }

    /// <summary>π, by side.</summary>
    public double[][] Shares { get; } = new double[2][];

    /// <summary>κ, by side: Σ_i d_i ψ_i.</summary>
    public double[][] Exposures { get; } = new double[2][];

    public WeightOdds Odds { get; set; } = WeightOdds.Even;

    public double Score => _trace[^1];

    /// <summary>The root mean square of the distance that beliefs moved in the last sweep.</summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>The score that one rate within all communities would lose.</summary>
    public double LossByPooling => _counts.Planted.LossByPooling();

    /// <summary>How many distinct rates there are.</summary>
    public int RateCount =>
        Connectivity == Connectivity.General ? K * K
        : _isPooled ? 2
        : K + 1;

    private int K => _problem.K;

    /// <summary>The covariates' terms that belong to no node.</summary>
    private double CovariateScore => _gaussians.Score() + _kernels.Sum(kernel => kernel.Discretes?.LogPrior ?? 0);

    private double OverallRate => _problem.TotalWeight / (Exposures[0].Sum() * Exposures[1].Sum());

    public ReadOnlySpan<float> Belief(Side side, int node) => _kernels[(int)side].Beliefs[node][..K];

    /// <summary>Updates one side under the given covariate coefficients, and returns its part of the score.</summary>
    public double Update(Side side, double[] covariateCoefficients)
    {
        SideKernel<T> kernel = _kernels[(int)side];
        Matrix<double> rates = side == Side.Page ? Rates : Rates.Transpose();
        kernel.Rates.Set(rates, Odds, Connectivity == Connectivity.General);
        kernel.Damping = _damping;
        Vector<double> degreeField = -(rates * Vector<double>.Build.Dense(Exposures[(int)Problem.Other(side)]));
        SetCoefficients(side, degreeField.ToArray(), covariateCoefficients);

        _problem.Work.ForBlocks(kernel.BlockCount, kernel.Update);
        Exposures[(int)side] = kernel.Sums(1, 1);
        return kernel.Score;
    }

    public void Dispose()
    {
        _messages.Dispose();
        foreach (SideKernel<T> kernel in _kernels)
        {
            kernel.Dispose();
        }
    }

    /// <summary>Sweeps and learns until the beliefs settle, or for at most a number of sweeps more.</summary>
    public void Run(int sweeps, double tolerance)
    {
        for (int sweep = 0; sweep < sweeps && (sweep == 0 || Change > tolerance); sweep++)
        {
            _problem.Report(Task, sweep, sweeps);
            Sweep();
            Learn();

            // Where K is too large, or the graph is dense and has little structure, nodes swing between communities
            // that are alike and the score falls.
            if (_trace.Count > 2 && Score < _trace[^2] - 1 && Change > Swing)
            {
                _damping = Math.Min(0.8f, _damping + 0.4f);
            }
        }

        // Away from a fixed point damping inflates the score, so a run that still swings ends without it.
        for (int sweep = _damping > 0 && Change > Swing / 4 ? 0 : 3; sweep < 3; sweep++)
        {
            _damping = 0;
            Sweep();
            Learn();
        }

        _problem.Report(Task, sweeps, sweeps);
    }

    public void Sweep()
    {
        _trace.Add(CovariateScore + UpdateSides(out double change));
        Change = Math.Sqrt(change / _problem.Network.NodeCount);
    }

    /// <summary>Gives all communities one rate within, as in the paper, if that loses less than so much.</summary>
    /// <returns>Whether it did.</returns>
    public bool PoolIfLossIsBelow(double most)
    {
        if (LossByPooling < most)
        {
            _isPooled = true;
            Change = double.PositiveInfinity;
            LearnRates();
        }

        return _isPooled;
    }

    /// <summary>Changes the form of the rates.</summary>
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
    public double Evidence()
    {
        double penalty = _problem.Penalty((2 * (K - 1)) + (RateCount - 1) + (_withinByClass.Length - 1));
        return K == 1 ? 0 : Score - penalty - CovariateScore - Network.Sides.Sum(ScoreWithoutEdges);
    }

    /// <summary>The beliefs and the parameters.</summary>
    public Estimate ToEstimate(double tolerance)
    {
        void Write(Side side, int node, Span<double> row)
        {
            ReadOnlySpan<float> belief = Belief(side, node);
            for (int community = 0; community < row.Length; community++)
            {
                row[community] = belief[community];
            }
        }

        Estimate estimate = new(Memberships.From(_problem, new("beliefs", Write)))
        {
            Converged = Change <= tolerance,
            Trace = [.. _trace],
            Evidence = Evidence(),
            Parameters = new(
                Connectivity,
                (Rates / OverallRate).ToRowArrays(),
                Shares[0],
                Shares[1],
                _gaussians.Parameters()
            ),
        };
        return Connectivity == Connectivity.General ? estimate.Matched(_problem, _counts) : estimate;
    }

    /// <summary>Sets the beliefs and the users' messages, as if the ends of each edge were independent.</summary>
    private void Announce(StartingPoint start)
    {
        foreach (Side side in (Side[])[Side.User, Side.Page])
        {
            SideKernel<T> kernel = _kernels[(int)side];
            _problem.Work.ForBlocks(
                kernel.BlockCount,
                block =>
                {
                    SetBeliefs(side, block, start);
                    kernel.Announce(block);
                }
            );
            Exposures[(int)side] = kernel.Sums(1, 1);
        }
    }

    /// <summary>Updates pages and then users. Returns the score without <see cref="CovariateScore"/>.</summary>
    private double UpdateSides(out double change)
    {
        // Z_ij is taken between the users' old messages and the pages' new ones. Those are also the messages in the
        // nodes' Z, so the score is off only in the second order of the change.
        double score = Update(Side.Page, _gaussians.Coefficients(Side.Page));
        score += Vector<double>.Build.Dense(Exposures[0]) * Rates * Vector<double>.Build.Dense(Exposures[1]);

        // The rates follow each half of the sweep. If they lagged, hubs would swing between the communities.
        _counts = Count(Side.Page);
        LearnRates();
        score += Update(Side.User, _gaussians.Coefficients(Side.User));
        _counts = Count(Side.User);
        double scale = Math.Log(_kernels[1].Rates.Scale / OverallRate);
        change = _kernels.Sum(kernel => kernel.Change);
        return score + (_problem.TotalWeight * (1 + scale));
    }

    private void LearnRates() =>
        Rates = _isPooled && Connectivity == Connectivity.Planted ? _counts.TwoRates() : _counts.Rates(Connectivity);

    private double[] LearnSide(Side side)
    {
        SideKernel<T> kernel = _kernels[(int)side];

        // The prior is a community's share of the edges, so casual editors gain nothing from one of their own. Counts
        // outweigh any prior on their own side, and the other side then does better with the paper's share of nodes.
        double[] sizes = _problem.Discretes.Length > 0 ? kernel.Sums(0, 1) : Exposures[(int)side];
        double all = sizes.Sum() + (K * ModelParameters.PriorNodes);
        Shares[(int)side] = Array.ConvertAll(sizes, size => (size + ModelParameters.PriorNodes) / all);
        kernel.LearnDiscretes();
        return kernel.Sums(SideLayout.LeadingColumns, _problem.Designs[(int)side].Width);
    }

    private double ScoreWithoutEdges(Side side)
    {
        SideKernel<T> kernel = _kernels[(int)side];
        SetCoefficients(side, new double[K], _gaussians.Coefficients(side));
        return _problem.Work.Select(kernel.BlockCount, kernel.ScoreWithoutEdges).Sum();
    }

    /// <summary>The M step.</summary>
    private void Learn()
    {
        LearnRates();
        Odds = _problem.Weights is { } classes ? WeightOdds.Learned(classes, _withinByClass) : Odds;
        _gaussians.Update(Array.ConvertAll(Network.Sides, LearnSide));
    }

    private void SetCoefficients(Side side, double[] degreeField, double[] covariateCoefficients)
    {
        double[] coefficients =
            [.. Array.ConvertAll(Shares[(int)side], Math.Log), .. degreeField, .. covariateCoefficients];
        for (int row = 0; row < _layouts[(int)side].Width; row++)
        {
            Span<float> lanes = _kernels[(int)side].Coefficients[row];
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] =
                    lane < K ? (float)coefficients[(row * K) + lane]
                    : row == 0 ? SideKernel<T>.Never
                    : 0;
            }
        }
    }

    private BlockCounts Count(Side updated)
    {
        bool general = Connectivity == Connectivity.General;
        double[] sums = new double[general ? K * K : K];
        _withinByClass = new double[_layouts[0].ClassCount];
        for (int weight = 0; weight < _withinByClass.Length; weight++)
        {
            double[] part = _kernels[(int)updated].Sums(_layouts[(int)updated].Width + (weight * K), general ? K : 1);
            _withinByClass[weight] = Enumerable.Range(0, K).Sum(k => part[general ? k * (K + 1) : k]);
            Rows.AddScaled(sums, 1, part);
        }

        double between = (_problem.TotalWeight - sums.Sum()) / Math.Max(1, K * (K - 1));
        Matrix<double> edges = general
            ? Matrix<double>.Build.Dense(K, K, sums)
            : Matrix<double>.Build.Dense(K, K, (a, b) => a == b ? sums[a] : between);
        return new(updated == Side.Page ? edges : edges.Transpose(), Exposures[0], Exposures[1]);
    }

    private void SetBeliefs(Side side, int block, StartingPoint start)
    {
        Span<double> row = stackalloc double[K];
        int[] blocks = _layouts[(int)side].Blocks;
        for (int node = blocks[block]; node < blocks[block + 1]; node++)
        {
            start.Fill(_problem, side, node, row);
            Span<float> lanes = _kernels[(int)side].Beliefs[node];
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = lane < row.Length ? (float)row[lane] : 0;
            }
        }
    }
}
