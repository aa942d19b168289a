using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Belief propagation with a lane for each community: exact, and the fastest while K is small.</summary>
internal sealed class DensePropagator<T> : Propagator
    where T : unmanaged, ILanes<T>
{
    private readonly SideLayout[] _layouts;
    private readonly LaneArray<T> _messages;
    private readonly SideKernel<T>[] _kernels;
    private BlockCounts _counts;

    public DensePropagator(Problem problem, SideLayout[] layouts)
        : base(problem)
    {
        _layouts = layouts;
        _messages = new(problem.Network.EdgeCount);
        _kernels = Array.ConvertAll(
            layouts,
            layout => new SideKernel<T>(layout, K, _messages)
            {
                Discretes = DiscreteModel.Of(problem, layout.Side, T.Count),
            }
        );
        Rates = Matrix<double>.Build.Dense(K, K);
        _counts = new(Rates, [], []);
    }

    /// <summary>ω.</summary>
    public Matrix<double> Rates { get; set; }

    /// <summary>π, by side.</summary>
    public double[][] Shares { get; } = new double[2][];

    /// <summary>κ, by side: Σ_i d_i ψ_i.</summary>
    public double[][] Exposures { get; } = new double[2][];

    protected override PlantedCounts Planted => _counts.Planted;

    protected override double CovariateScore =>
        Gaussians.Score() + _kernels.Sum(kernel => kernel.Discretes?.LogPrior ?? 0);

    private double OverallRate => Problem.TotalWeight / (Exposures[0].Sum() * Exposures[1].Sum());

    public override void Restart(StartingPoint start)
    {
        base.Restart(start);
        if (start.IsVague)
        {
            Rates = Matrix<double>.Build.Dense(K, K, (a, b) => OverallRate * K / (K + 9) * (a == b ? 10 : 1));
        }
    }

    public ReadOnlySpan<float> Belief(Side side, int node) => _kernels[(int)side].Beliefs[node][..K];

    public override int[][] Labels() =>
        Array.ConvertAll(
            Network.Sides,
            side =>
            {
                int[] labels = new int[Problem.Count(side)];
                for (int node = 0; node < labels.Length; node++)
                {
                    labels[node] = Rows.IndexOfLargest(Belief(side, node));
                }

                return labels;
            }
        );

    /// <summary>Updates one side under the given covariate coefficients, and returns its part of the score.</summary>
    public double Update(Side side, double[] covariateCoefficients)
    {
        SideKernel<T> kernel = _kernels[(int)side];
        Matrix<double> rates = side == Side.Page ? Rates : Rates.Transpose();
        kernel.Rates.Set(rates, Odds, Connectivity == Connectivity.General);
        kernel.Damping = Damping;
        Vector<double> degreeField = -(rates * Vector<double>.Build.Dense(Exposures[(int)Problem.Other(side)]));
        SetCoefficients(side, degreeField.ToArray(), covariateCoefficients);

        Problem.Work.ForBlocks(kernel.BlockCount, kernel.Update);
        Exposures[(int)side] = kernel.Sums(1, 1);
        return kernel.Score;
    }

    public override void Dispose()
    {
        _messages.Dispose();
        foreach (SideKernel<T> kernel in _kernels)
        {
            kernel.Dispose();
        }
    }

    protected override void Announce(StartingPoint start)
    {
        foreach (Side side in (Side[])[Side.User, Side.Page])
        {
            SideKernel<T> kernel = _kernels[(int)side];
            Problem.Work.ForBlocks(
                kernel.BlockCount,
                block =>
                {
                    SetBeliefs(side, block, start);
                    kernel.Announce(block);
                }
            );
            Exposures[(int)side] = kernel.Sums(1, 1);
        }

        _counts = Count(Side.Page);
    }

    protected override double UpdateSides(out double change)
    {
        // Z_ij is taken between the users' old messages and the pages' new ones. Those are also the messages in the
        // nodes' Z, so the score is off only in the second order of the change.
        double score = Update(Side.Page, Gaussians.Coefficients(Side.Page));
        score += Vector<double>.Build.Dense(Exposures[0]) * Rates * Vector<double>.Build.Dense(Exposures[1]);

        // The rates follow each half of the sweep. If they lagged, hubs would swing between the communities.
        _counts = Count(Side.Page);
        LearnRates();
        score += Update(Side.User, Gaussians.Coefficients(Side.User));
        _counts = Count(Side.User);
        double scale = Math.Log(_kernels[1].Rates.Scale / OverallRate);
        change = _kernels.Sum(kernel => kernel.Change);
        return score + (Problem.TotalWeight * (1 + scale));
    }

    protected override void LearnRates() =>
        Rates = Pooled && Connectivity == Connectivity.Planted ? _counts.TwoRates() : _counts.Rates(Connectivity);

    protected override double[] LearnSide(Side side)
    {
        SideKernel<T> kernel = _kernels[(int)side];
        double[] sizes = kernel.Sums(Problem.Options.PriorFollowsEdges ? 1 : 0, 1);
        double all = sizes.Sum() + (K * PriorNodes);
        Shares[(int)side] = Array.ConvertAll(sizes, size => (size + PriorNodes) / all);
        kernel.LearnDiscretes();
        return kernel.Sums(SideLayout.LeadingColumns, Problem.Designs[(int)side].Width);
    }

    protected override double ScoreWithoutEdges(Side side)
    {
        SideKernel<T> kernel = _kernels[(int)side];
        SetCoefficients(side, new double[K], Gaussians.Coefficients(side));
        return Problem.Work.Select(kernel.BlockCount, kernel.ScoreWithoutEdges).Sum();
    }

    protected override Estimate Read()
    {
        void Write(Side side, int node, Span<double> row)
        {
            ReadOnlySpan<float> belief = Belief(side, node);
            for (int community = 0; community < row.Length; community++)
            {
                row[community] = belief[community];
            }
        }

        Estimate estimate = new(Memberships.From(Problem, new("beliefs", Write)))
        {
            Parameters = new(
                Connectivity,
                (Rates / OverallRate).ToRowArrays(),
                Shares[0],
                Shares[1],
                Gaussians.Parameters()
            ),
        };
        return Connectivity == Connectivity.General ? estimate.Matched(Problem, _counts) : estimate;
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
        WithinByClass = new double[_layouts[0].ClassCount];
        for (int weight = 0; weight < WithinByClass.Length; weight++)
        {
            double[] part = _kernels[(int)updated].Sums(_layouts[(int)updated].Width + (weight * K), general ? K : 1);
            WithinByClass[weight] = Enumerable.Range(0, K).Sum(k => part[general ? k * (K + 1) : k]);
            Rows.AddScaled(sums, 1, part);
        }

        double between = (Problem.TotalWeight - sums.Sum()) / Math.Max(1, K * (K - 1));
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
            start.Fill(Problem, side, node, row);
            Span<float> lanes = _kernels[(int)side].Beliefs[node];
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = lane < row.Length ? (float)row[lane] : 0;
            }
        }
    }
}
