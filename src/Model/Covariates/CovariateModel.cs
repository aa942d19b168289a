using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The paper's covariate model, shared by both engines: the means of matched communities are v_k ~ N(μ, Σ), jointly
/// over both sides, and x ~ N(v_k, σ²I). The posterior of v_k is held as N(μ̃_k, Σ̃_k). A community with no nodes
/// falls back on the prior. With no covariates, every term is zero.
/// Moments and coefficients are matrices with a row for each column of the side's design, and K columns.
/// </summary>
internal sealed class CovariateModel
{
    /// <summary>
    /// The least σ², as a share of the covariate's own variance. Many users share one city's coordinates.
    /// </summary>
    private const double LeastVariance = 1e-4;

    private readonly Problem _problem;
    private readonly CovariateGroup[] _groups;
    private readonly int[] _offsets;
    private readonly double[] _variances;
    private readonly Vector<double>[] _means;
    private readonly Matrix<double>[] _covariances;
    private Vector<double> _priorMean;
    private Matrix<double> _priorCovariance;

    public CovariateModel(Problem problem, double startingVariance)
    {
        _problem = problem;
        _groups = [.. problem.Groups];
        _offsets = [.. _groups.Select((_, index) => _groups.Take(index).Sum(group => group.Dimension))];
        _variances = [.. _groups.Select(_ => startingVariance)];
        int dimension = _groups.Sum(group => group.Dimension);
        _priorMean = Vector<double>.Build.Dense(dimension);
        _priorCovariance = Matrix<double>.Build.DenseIdentity(dimension);
        _means = [.. Enumerable.Repeat(_priorMean, problem.K)];
        _covariances = [.. Enumerable.Repeat(_priorCovariance, problem.K)];
    }

    private int K => _problem.K;

    /// <summary>The M step, from each side's moments Xᵀτ.</summary>
    public void Update(double[][] moments)
    {
        if (_groups.Length > 0)
        {
            UpdateMeans(moments);
            UpdateVariances(moments);
        }
    }

    /// <summary>
    /// Σ̃_k = (D_k⁻¹ + Σ⁻¹)⁻¹ and μ̃_k = Σ̃_k (x̄_k/σ² + Σ⁻¹μ), where D_k⁻¹ = diag(τ̄_k/σ²). Then μ is the mean of
    /// the μ̃_k, and Σ the mean of Σ̃_k + (μ̃_k − μ)(μ̃_k − μ)ᵀ.
    /// </summary>
    private void UpdateMeans(double[][] moments)
    {
        Matrix<double> priorPrecision = _priorCovariance.Inverse();
        Vector<double> priorPull = priorPrecision * _priorMean;
        for (int k = 0; k < K; k++)
        {
            Matrix<double> precision = priorPrecision.Clone();
            Vector<double> pull = priorPull.Clone();
            for (int g = 0; g < _groups.Length; g++)
            {
                for (int axis = 0; axis < _groups[g].Dimension; axis++)
                {
                    precision[_offsets[g] + axis, _offsets[g] + axis] += Moment(moments, g, 0, k) / _variances[g];
                    pull[_offsets[g] + axis] += Moment(moments, g, 1 + axis, k) / _variances[g];
                }
            }

            _covariances[k] = precision.Inverse();
            _means[k] = _covariances[k] * pull;
        }

        _priorMean = _means.Aggregate((sum, mean) => sum + mean) / K;
        _priorCovariance = Scatter();
    }

    /// <summary>σ² = Σ_ik τ_ik (tr Σ̃_k + ‖x_i − μ̃_k‖²) / (N d), over the nodes that have the group.</summary>
    private void UpdateVariances(double[][] moments)
    {
        for (int g = 0; g < _groups.Length; g++)
        {
            CovariateGroup group = _groups[g];
            double residual = group.SumOfSquares;
            double spread = group.SumOfSquares;
            for (int axis = 0; axis < group.Dimension; axis++)
            {
                double total = 0;
                for (int k = 0; k < K; k++)
                {
                    double sum = Moment(moments, g, 1 + axis, k);
                    residual += (Moment(moments, g, 0, k) * Square(g, axis, k)) - (2 * sum * Mean(g, axis, k));
                    total += sum;
                }

                spread -= total * total / group.Known;
            }

            _variances[g] = Math.Max(residual, LeastVariance * spread) / group.Known / group.Dimension;
        }
    }

    /// <summary>
    /// β_ik = −(tr Σ̃_k + ‖x_i − μ̃_k‖²)/(2σ²) as coefficients of the design, without the part that is the same for
    /// every k. That part is in <see cref="Score"/>.
    /// </summary>
    public double[] Coefficients(Side side)
    {
        double[] coefficients = new double[_problem.Designs[(int)side].Width * K];
        for (int g = 0; g < _groups.Length; g++)
        {
            for (int axis = 0; _groups[g].Side == side && axis < _groups[g].Dimension; axis++)
            {
                for (int k = 0; k < K; k++)
                {
                    coefficients[(_groups[g].Column * K) + k] -= Square(g, axis, k) / (2 * _variances[g]);
                    coefficients[((_groups[g].Column + 1 + axis) * K) + k] = Mean(g, axis, k) / _variances[g];
                }
            }
        }

        return coefficients;
    }

    /// <summary>
    /// The part of the log-likelihood that the coefficients leave out: −Σ‖x‖²/(2σ²) − (N d/2) log 2πσ², less the
    /// divergence of each N(μ̃_k, Σ̃_k) from the prior. The prior is at its optimum, so the trace term cancels.
    /// </summary>
    public double Score() =>
        _groups.Length == 0
            ? 0
            : _groups
                .Zip(_variances, (group, variance) =>
                    -(group.SumOfSquares / variance)
                    - ((double)group.Known * group.Dimension * Math.Log(2 * Math.PI * variance))
                )
                .Sum() / 2
                + ((_covariances.Sum(LogDeterminant) - (K * LogDeterminant(_priorCovariance))) / 2);

    public CovariateParameters[] Parameters() =>
        [
            .. _groups.Select(
                (group, g) =>
                    new CovariateParameters(
                        group.Side,
                        group.Name,
                        [
                            .. Enumerable
                                .Range(0, K)
                                .Select(k =>
                                    group
                                        .Centre.Select((centre, axis) => centre + (group.Scale * Mean(g, axis, k)))
                                        .ToArray()
                                ),
                        ],
                        _variances[g] * group.Scale * group.Scale
                    )
            ),
        ];

    private static double LogDeterminant(Matrix<double> matrix) =>
        matrix.LU().U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));

    private Matrix<double> Scatter()
    {
        Matrix<double> scatter = Matrix<double>.Build.Dense(_priorMean.Count, _priorMean.Count);
        for (int k = 0; k < K; k++)
        {
            Vector<double> offset = _means[k] - _priorMean;
            for (int a = 0; a < offset.Count; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    scatter[b, a] = scatter[a, b] += (_covariances[k][a, b] + (offset[a] * offset[b])) / K;
                }
            }
        }

        return scatter;
    }

    private double Moment(double[][] moments, int g, int row, int k) =>
        moments[(int)_groups[g].Side][((_groups[g].Column + row) * K) + k];

    private double Mean(int g, int axis, int k) => _means[k][_offsets[g] + axis];

    /// <summary>The expected square of one coordinate of v_k.</summary>
    private double Square(int g, int axis, int k) =>
        _covariances[k][_offsets[g] + axis, _offsets[g] + axis] + (Mean(g, axis, k) * Mean(g, axis, k));
}
