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
    /// <summary>Nodes added to each community's share, so that an empty one can fill again.</summary>
    private const double PriorNodes = 0.01;

    /// <summary>A <see cref="Change"/> that is too large for a run whose score has stopped rising.</summary>
    private const double Swing = 0.02;

    private readonly Problem _problem;
    private readonly SideLayout[] _layouts;
    private readonly LaneArray<T> _messages;
    private readonly SideKernel<T>[] _kernels;
    private readonly List<double> _trace = [];
    private CovariateModel _covariates;

    /// <summary>The edges within communities, by the class of their weight.</summary>
    private double[] _within = [];

    /// <summary>Whether planted rates share one rate within.</summary>
    private bool _pooled;

    private bool _holdsCovariates;

    public Propagator(Problem problem, SideLayout[] layouts)
    {
        (_problem, _layouts, _messages) = (problem, layouts, new(problem.Network.EdgeCount));
        _kernels = Array.ConvertAll(
            layouts,
            layout => new SideKernel<T>(layout, K, _messages) { Tallies = TallyModel.Of(problem, layout.Side, T.Count) }
        );
        _covariates = new(problem, 1);
        Rates = Matrix<double>.Build.Dense(K, K);
        Counts = new(Rates, [], []);
    }

    public Connectivity Connectivity { get; set; }

    /// <summary>ω.</summary>
    public Matrix<double> Rates { get; set; }

    public WeightOdds Odds { get; set; } = WeightOdds.Even;

    /// <summary>π, by side.</summary>
    public double[][] Shares { get; } = new double[2][];

    /// <summary>κ, by side: Σ_i d_i ψ_i.</summary>
    public double[][] Exposures { get; } = new double[2][];

    public BlockCounts Counts { get; private set; }

    public double Score => _trace[^1];

    public int Sweeps => _trace.Count;

    /// <summary>The root mean square of the distance that beliefs moved in the last sweep.</summary>
    public double Change { get; private set; }

    /// <summary>How many distinct rates there are.</summary>
    public int RateCount =>
        Connectivity == Connectivity.General ? K * K
        : _pooled ? 2
        : K + 1;

    private int K => _problem.K;

    /// <summary>The covariates' terms that belong to no node.</summary>
    private double CovariateScore => _covariates.Score() + _kernels.Sum(kernel => kernel.Tallies?.LogPrior ?? 0);

    private double OverallRate => _problem.TotalWeight / (Exposures[0].Sum() * Exposures[1].Sum());

    /// <summary>Forgets everything, and takes beliefs, messages and planted parameters from a start.</summary>
    public void Restart(StartingPoint start)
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
            (Exposures[(int)side], kernel.Damping) = (kernel.Tally(1, 1), 0);
        }

        _trace.Clear();
        (_pooled, _holdsCovariates) = (start.PoolsRates, false);
        (Connectivity, Change, _covariates) = (Connectivity.Planted, double.PositiveInfinity, new(_problem, 1));
        Counts = Count(general: false, Exposures[1]);
        Learn();
        _holdsCovariates = start.HoldsCovariates;
        if (start.IsVague)
        {
            Rates = Matrix<double>.Build.Dense(K, K, (a, b) => OverallRate * K / (K + 9) * (a == b ? 10 : 1));
        }
    }

    /// <summary>Sweeps and learns until the beliefs settle, or for at most a number of sweeps more.</summary>
    public void Run(int sweeps, double tolerance)
    {
        for (int sweep = 0; sweep < sweeps && (sweep == 0 || Change > tolerance); sweep++)
        {
            Sweep();
            Learn();
            DampIfSwinging();
        }

        // Away from a fixed point damping inflates the score, so a run that still swings ends without it.
        for (int sweep = _kernels[0].Damping > 0 && Change > Swing / 4 ? 0 : 3; sweep < 3; sweep++)
        {
            foreach (SideKernel<T> kernel in _kernels)
            {
                kernel.Damping = 0;
            }

            Sweep();
            Learn();
        }
    }

    public void Sweep()
    {
        // Z_ij is taken between the users' old messages and the pages' new ones. Those are also the messages in the
        // nodes' Z, so the score is off only in the second order of the change.
        double[] userExposure = Exposures[1];
        double score = CovariateScore + Network.Sides.Sum(side => Update(side, _covariates.Coefficients(side)));
        Counts = Count(Connectivity == Connectivity.General, userExposure);
        double expected = Vector<double>.Build.Dense(Exposures[0]) * Rates * Vector<double>.Build.Dense(userExposure);
        double scale = Math.Log(_kernels[0].Rates.Scale / OverallRate);
        _trace.Add(score + expected + (_problem.TotalWeight * (1 + scale)));
        Change = Math.Sqrt(_kernels.Sum(kernel => kernel.Change) / _problem.Network.NodeCount);
    }

    /// <summary>Gives all communities one rate within, as in the paper, if that loses less than so much.</summary>
    /// <returns>Whether it did.</returns>
    public bool PoolIfLossIsBelow(double most)
    {
        Matrix<double> pooled = Counts.TwoRates();
        double loss = Enumerable.Range(0, K).Sum(k => Counts.Edges[k, k] * Math.Log(Rates[k, k] / pooled[k, k]));
        if (loss < most)
        {
            (_pooled, Rates, Change) = (true, pooled, double.PositiveInfinity);
        }

        return _pooled;
    }

    /// <summary>Frees the rates from the planted form, and returns what their first update is sure to gain.</summary>
    public double Generalise()
    {
        Matrix<double> planted = Rates;
        Connectivity = Connectivity.General;
        Run(1, 0);
        return Counts.Edges.PointwiseMultiply(Rates.PointwiseDivide(planted).PointwiseLog()).Enumerate().Sum();
    }

    /// <summary>
    /// The penalised log p(A | X) above that of a single community: the score, less that of the nodes with no edges.
    /// </summary>
    public double Evidence() =>
        K == 1
            ? 0
            : Score
                - _problem.Penalty((2 * (K - 1)) + (RateCount - 1) + (_layouts[0].ClassCount - 1))
                - CovariateScore
                - Network.Sides.Sum(side =>
                {
                    SideKernel<T> kernel = _kernels[(int)side];
                    SetCoefficients(side, new double[K], _covariates.Coefficients(side));
                    return _problem.Work.Select(kernel.BlockCount, kernel.ScoreWithoutEdges).Sum();
                });

    public ReadOnlySpan<float> Belief(Side side, int node) => _kernels[(int)side].Beliefs[node][..K];

    public int[][] Labels() =>
        Array.ConvertAll(
            Network.Sides,
            side =>
            {
                int[] labels = new int[_problem.Count(side)];
                for (int node = 0; node < labels.Length; node++)
                {
                    labels[node] = Rows.IndexOfLargest(Belief(side, node));
                }

                return labels;
            }
        );

    public Estimate ToEstimate(double tolerance)
    {
        Memberships memberships = Memberships.From(
            _problem,
            new(
                "beliefs",
                (side, node, row) =>
                {
                    ReadOnlySpan<float> belief = Belief(side, node);
                    for (int community = 0; community < row.Length; community++)
                    {
                        row[community] = belief[community];
                    }
                }
            )
        );
        return new(memberships)
        {
            Converged = Change <= tolerance,
            Trace = [.. _trace],
            Parameters = new(
                Connectivity,
                (Rates / OverallRate).ToRowArrays(),
                Shares[0],
                Shares[1],
                _covariates.Parameters()
            ),
        };
    }

    /// <summary>Updates one side under the given covariate coefficients, and returns its part of the score.</summary>
    public double Update(Side side, double[] covariateCoefficients)
    {
        SideKernel<T> kernel = _kernels[(int)side];
        Matrix<double> rates = side == Side.Page ? Rates : Rates.Transpose();
        kernel.Rates.Set(rates, Odds, Connectivity == Connectivity.General);
        Vector<double> degreeField = -(rates * Vector<double>.Build.Dense(Exposures[(int)Problem.Other(side)]));
        SetCoefficients(side, degreeField.ToArray(), covariateCoefficients);

        _problem.Work.ForBlocks(kernel.BlockCount, kernel.Update);
        Exposures[(int)side] = kernel.Tally(1, 1);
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

    /// <summary>
    /// Each half of a sweep needs no damping where the communities are real. Where K is too large, or the graph is
    /// dense and has little structure, nodes swing between communities that are alike and the score falls.
    /// </summary>
    private void DampIfSwinging()
    {
        if (Sweeps > 2 && Score < _trace[^2] - 1 && Change > Swing)
        {
            foreach (SideKernel<T> kernel in _kernels)
            {
                kernel.Damping = Math.Min(0.8f, kernel.Damping + 0.4f);
            }
        }
    }

    /// <summary>The M step: ω = M/(κ₁κ₂ᵀ), π = the mean belief, and the covariate model.</summary>
    private void Learn()
    {
        Rates = _pooled && Connectivity == Connectivity.Planted ? Counts.TwoRates() : Counts.Rates(Connectivity);
        Odds = _problem.Weights is { } classes ? WeightOdds.Learned(classes, _within) : Odds;
        double[][] moments = new double[2][];
        for (int side = 0; side < 2; side++)
        {
            double nodes = _layouts[side].Links.Count + (K * PriorNodes);
            Shares[side] = Array.ConvertAll(_kernels[side].Tally(0, 1), size => (size + PriorNodes) / nodes);
            moments[side] = _kernels[side].Tally(SideLayout.LeadingColumns, _problem.Designs[side].Width);
        }

        if (!_holdsCovariates)
        {
            _covariates.Update(moments);
        }

        _kernels[0].LearnTallies();
        _kernels[1].LearnTallies();
    }

    private void SetCoefficients(Side side, double[] degreeField, double[] covariateCoefficients)
    {
        double[] coefficients =
        [
            .. Array.ConvertAll(Shares[(int)side], Math.Log),
            .. degreeField,
            .. covariateCoefficients,
        ];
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

    private BlockCounts Count(bool general, double[] userExposure)
    {
        double[] tally = new double[general ? K * K : K];
        _within = new double[_layouts[0].ClassCount];
        for (int weight = 0; weight < _within.Length; weight++)
        {
            double[] part = _kernels[0].Tally(_layouts[0].Width + (weight * K), general ? K : 1);
            _within[weight] = Enumerable.Range(0, K).Sum(k => part[general ? k * (K + 1) : k]);
            Rows.AddScaled(tally, 1, part);
        }

        double between = (_problem.TotalWeight - tally.Sum()) / Math.Max(1, K * (K - 1));
        Matrix<double> edges = general
            ? Matrix<double>.Build.Dense(K, K, tally)
            : Matrix<double>.Build.Dense(K, K, (a, b) => a == b ? tally[a] : between);
        return new(edges, Exposures[0], userExposure);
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
