using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Algorithm 1 of the paper: block coordinate ascent on the ELBO. Each step maximises over its own block, so the
/// ELBO does not fall. That does not hold for <c>published</c>, which keeps the paper's misprint and its guard.
/// </summary>
internal sealed class MeanField
{
    private readonly Problem _problem;
    private readonly CovariateModel _covariates;
    private readonly DegreeCorrection[]? _propensities;
    private readonly WeightField? _weights;
    private readonly DiscreteField _discretes;
    private readonly double[][] _shares = new double[2][];
    private readonly double[][] _fields;
    private double[][] _moments;
    private Matrix<double> _rates;

    public MeanField(Problem problem, StartingPoint start)
    {
        _problem = problem;
        Memberships = Memberships.From(problem, start);
        _fields = Array.ConvertAll(Network.Sides, side => new double[Memberships[side].Length]);
        _propensities = problem.Options.DegreeCorrection
            ? Array.ConvertAll(Network.Sides, side => new DegreeCorrection(problem.Degrees(side), K))
            : null;
        _weights = problem.Weights is { } classes ? new(problem, classes, Memberships) : null;

        // The covariate model learns from the starting labels first, or the first β would say nothing.
        _covariates = new(problem, Conventions.FirstVariance);
        _moments = Array.ConvertAll(Network.Sides, Moments);
        _covariates.Update(_moments);
        _discretes = new(problem, Memberships);
        _discretes.Learn();
        SumNeighbours(Side.User);
        Counts = Count();
        _rates = UpdateRatesAndShares();
        if (start.IsVague || problem.Options.FixedStartingParameters)
        {
            _rates = Matrix<double>.Build.Dense(K, K, (a, b) => a == b ? 0.1 : 0.01);
            foreach (double[] shares in _shares)
            {
                Array.Fill(shares, 1.0 / K);
            }
        }
    }

    public Memberships Memberships { get; }

    public BlockCounts Counts { get; private set; }

    private int K => _problem.K;

    private Conventions Conventions => _problem.Conventions;

    private Connectivity Connectivity =>
        _problem.Options.Connectivity == Connectivity.General ? Connectivity.General : Connectivity.Planted;

    /// <summary>θ of one side; null without degree correction.</summary>
    public double[]? Propensities(Side side) => _propensities?[(int)side].Propensities;

    /// <summary>
    /// Updates θ, τ₁, τ₂ and then every parameter. Returns the furthest that a row of τ moved, in ℓ₁.
    /// </summary>
    public double Iterate()
    {
        foreach (Side side in Network.Sides)
        {
            _propensities?[(int)side].UpdatePropensities(Memberships[side]);
        }

        double moved = Math.Max(UpdateMemberships(Side.Page), UpdateMemberships(Side.User));
        _moments = Array.ConvertAll(Network.Sides, Moments);
        _covariates.Update(_moments);
        _discretes.Learn();
        Counts = Count();
        _rates = UpdateRatesAndShares();
        return moved;
    }

    /// <summary>J = E log p(A | Z) + Σ τ (β + log π − log τ) + Σ d log θ + the covariate model's own terms.</summary>
    public double Elbo()
    {
        (Matrix<double> perEdge, Matrix<double> perPair) = LogLikelihoods(guard: 0);
        double elbo =
            _covariates.Score()
            + _discretes.LogLikelihood()
            + (_weights?.LogLikelihood ?? 0)
            + Counts
                .Edges.EnumerateIndexed()
                .Sum(block =>
                    (block.Item3 * perEdge[block.Item1, block.Item2])
                    + (
                        Counts.PageExposure[block.Item1]
                        * Counts.UserExposure[block.Item2]
                        * perPair[block.Item1, block.Item2]
                    )
                );
        foreach (Side side in Network.Sides)
        {
            elbo +=
                Rows.Dot(_moments[(int)side], _covariates.Coefficients(side))
                + Rows.Dot(Sizes(side), Array.ConvertAll(_shares[(int)side], Math.Log))
                + (_propensities?[(int)side].LogLikelihood() ?? 0);
            foreach (double probability in Memberships[side])
            {
                elbo -= probability > 1e-18 ? probability * Math.Log(probability) : 0;
            }
        }

        return elbo;
    }

    public ModelParameters Parameters() =>
        new(
            Connectivity,
            (_rates / Counts.OverallRate).ToRowArrays(),
            _shares[0],
            _shares[1],
            _covariates.Parameters()
        );

    /// <summary>
    /// τ_ik ∝ exp(Σ_l (Aτ′)_il φ₁_kl + Σ_l τ̄′_l φ₀_kl + log π_k + β_ik), where τ′ is the other side's.
    /// </summary>
    private double UpdateMemberships(Side side)
    {
        (Matrix<double> perEdge, Matrix<double> perPair) = LogLikelihoods(Conventions.Guard);
        (perEdge, perPair) = side == Side.Page ? (perEdge, perPair) : (perEdge.Transpose(), perPair.Transpose());
        double priorWeight = Conventions.MisprintedPrior && K > 1 ? perPair[0, 0] - perPair[0, 1] : 1;
        double[] baseline =
        [
            .. (perPair * Vector<double>.Build.Dense(Sizes(Problem.Other(side)))).Select(
                (pairs, k) => pairs + (priorWeight * Math.Log(_shares[(int)side][k]))
            ),
        ];
        double[] edgeTerms = perEdge.ToColumnMajorArray();
        double[] coefficients = _covariates.Coefficients(side);

        double[] neighbours = SumNeighbours(side);
        double[] logits = new double[neighbours.Length];
        for (int node = 0; node < _problem.Count(side); node++)
        {
            Span<double> row = logits.AsSpan(node * K, K);
            baseline.CopyTo(row);
            AddProduct(row, neighbours.AsSpan(node * K, K), edgeTerms);
            AddProduct(row, _problem.Designs[(int)side].Row(node), coefficients);
            _weights?.Add(side, node, row);
            _discretes.Add(side, node, row);
            if (_problem.Pin(side, node) is >= 0 and int pin)
            {
                row.Fill(double.NegativeInfinity);
                row[pin] = 0;
            }
        }

        DegreeCorrection? correction = _propensities?[(int)side];
        double[] next =
            correction is null ? Softmax(logits)
            : Conventions.DualSteps is { } steps ? correction.AscendedSoftmax(logits, steps)
            : correction.ConstrainedSoftmax(logits);
        return Replace(Memberships[side], next);
    }

    /// <summary>The log-likelihood of a pair with α edges is α φ₁ + φ₀.</summary>
    private (Matrix<double> PerEdge, Matrix<double> PerPair) LogLikelihoods(double guard)
    {
        Matrix<double> logRates = (_rates + guard).PointwiseLog();
        if (_problem.Options.Likelihood == Likelihood.Poisson)
        {
            return (logRates, -_rates);
        }

        Matrix<double> logAbsent = (1 - _rates).PointwiseMaximum(1e-12).PointwiseLog();
        return (logRates - logAbsent, logAbsent);
    }

    private Matrix<double> UpdateRatesAndShares()
    {
        foreach (Side side in Network.Sides)
        {
            _shares[(int)side] = Array.ConvertAll(Sizes(side), size => Math.Max(size / _problem.Count(side), 1e-100));
        }

        _weights?.Learn();
        return Connectivity == Connectivity.General ? Counts.Rates(Connectivity) : Counts.TwoRates();
    }

    /// <summary>τ₁ᵀAτ₂, from the sums that the users' update left behind.</summary>
    private BlockCounts Count() =>
        new(
            Matrix<double>.Build.DenseOfRowMajor(K, K, TransposedTimes(_fields[(int)Side.User], K, Side.User)),
            Sizes(Side.Page),
            Sizes(Side.User)
        );

    /// <summary>Aτ′: for each node, its neighbours' probabilities added up.</summary>
    private double[] SumNeighbours(Side side)
    {
        double[] sums = _fields[(int)side];
        Adjacency links = _problem.Links(side);
        Array.Clear(sums);
        for (int node = 0; node < links.Count; node++)
        {
            for (int edge = links.Offsets[node]; edge < links.Offsets[node + 1]; edge++)
            {
                Span<double> neighbour = Memberships.Row(Problem.Other(side), links.Neighbours[edge]);
                Rows.AddScaled(sums.AsSpan(node * K, K), links.Weight(edge), neighbour);
            }
        }

        return sums;
    }

    private double[] Moments(Side side) =>
        TransposedTimes(_problem.Designs[(int)side].Values, _problem.Designs[(int)side].Width, side);

    /// <summary>Xᵀτ, for a matrix X with a row for each node of the side.</summary>
    private double[] TransposedTimes(double[] matrix, int width, Side side)
    {
        double[] product = new double[width * K];
        for (int node = 0; node < _problem.Count(side); node++)
        {
            for (int column = 0; column < width; column++)
            {
                Rows.AddScaled(
                    product.AsSpan(column * K, K),
                    matrix[(node * width) + column],
                    Memberships.Row(side, node)
                );
            }
        }

        return product;
    }

    /// <summary>τ̄: the expected size of each community.</summary>
    private double[] Sizes(Side side)
    {
        double[] sizes = new double[K];
        for (int node = 0; node < _problem.Count(side); node++)
        {
            Rows.AddScaled(sizes, 1, Memberships.Row(side, node));
        }

        return sizes;
    }

    private void AddProduct(Span<double> target, ReadOnlySpan<double> row, double[] matrix)
    {
        for (int column = 0; column < row.Length; column++)
        {
            Rows.AddScaled(target, row[column], matrix.AsSpan(column * K, K));
        }
    }

    private double[] Softmax(double[] logits)
    {
        for (int start = 0; start < logits.Length; start += K)
        {
            Rows.Softmax(logits.AsSpan(start, K));
        }

        return logits;
    }

    private double Replace(double[] old, double[] next)
    {
        double furthest = 0;
        for (int start = 0; start < old.Length; start += K)
        {
            double moved = 0;
            for (int index = start; index < start + K; index++)
            {
                moved += Math.Abs(next[index] - old[index]);
            }

            furthest = Math.Max(furthest, moved);
        }

        next.CopyTo(old, 0);
        return furthest;
    }
}
