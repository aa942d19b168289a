using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace MbiSbm.Model.Tests;

/// <summary>
/// Algorithm 1 with its misprint mended, written out with a dense A and in the paper's symbols. Each covariate is
/// standardised and has a σ² of its own. The θ and τ steps use the paper's slow iterations.
/// </summary>
internal sealed class DenseMeanField
{
    private readonly FitOptions _options;
    private readonly int _k;
    private readonly Matrix _a;
    private readonly (int Side, double[] X)[] _covariates;
    private readonly double[] _sigma2;
    private Vector _mu;
    private Matrix _sigma;
    private Vector[] _muTilde = [];
    private Matrix[] _sigmaTilde = [];
    private double _p;
    private double _q;
    private Vector[] _pi = [];

    public DenseMeanField(Network network, FitOptions options, Memberships start)
    {
        (_options, _k) = (options, start.K);
        _a = Matrix.Build.DenseOfIndexed(
            network.Pages.Count,
            network.Users.Count,
            network.Edges.Select(edge => (edge.Page, edge.User, 1.0))
        );
        Tau =
        [
            .. Network.Sides.Select(side => Matrix.Build.DenseOfRowMajor(network.Nodes(side).Count, _k, start[side])),
        ];
        Theta = [.. Tau.Select(tau => Vector.Build.Dense(tau.RowCount, 1))];
        _covariates =
        [
            .. from side in Network.Sides
            where
                options.Covariates == Covariates.Both
                || options.Covariates == (side == Side.Page ? Covariates.Pages : Covariates.Users)
            from axis in (int[])[0, 1]
            select ((int)side, Standardised([.. network.Nodes(side).Select(node => node.Features[axis])])),
        ];
        _sigma2 = [.. _covariates.Select(_ => 1.0)];
        (_mu, _sigma) = (Vector.Build.Dense(_covariates.Length), Matrix.Build.DenseIdentity(_covariates.Length));
        UpdateParameters();
    }

    public Matrix[] Tau { get; }

    public Vector[] Theta { get; }

    public void Iterate()
    {
        if (_options.DegreeCorrection)
        {
            (Theta[0], Theta[1]) = (DouglasRachford(Tau[0], _a.RowSums()), DouglasRachford(Tau[1], _a.ColumnSums()));
        }

        var (phi0, phi1) =
            _options.Likelihood == Likelihood.Poisson
                ? (_q - _p, Math.Log(_p / _q))
                : (Math.Log((1 - _p) / (1 - _q)), Math.Log(_p * (1 - _q) / (_q * (1 - _p))));
        foreach (var r in (int[])[0, 1])
        {
            var (neighbours, sizes) = ((r == 0 ? _a : _a.Transpose()) * Tau[1 - r], Tau[1 - r].ColumnSums());
            Tau[r] = DualAscent(
                neighbours.MapIndexed(
                    (i, k, sum) => (phi1 * sum) + (phi0 * sizes[k]) + Math.Log(_pi[r][k]) + Beta(r, i, k),
                    Zeros.Include
                ),
                Theta[r] - 1
            );
        }

        UpdateParameters();
    }

    private static double[] Standardised(double[] x) =>
        [
            .. x.Select(value =>
                (value - x.Average()) / MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(x)
            ),
        ];

    /// <summary>
    /// Maximises Σ d log θ under τᵀ(θ − 1) = 0, by the proximal map of the sum and the projection in turn.
    /// </summary>
    private static Vector DouglasRachford(Matrix tau, Vector degrees)
    {
        var projector = tau * tau.TransposeThisAndMultiply(tau).Inverse() * tau.Transpose();
        var (xi, theta) = (Vector.Build.Dense(degrees.Count, 1), degrees);
        for (var step = 0; step < 3000; step++)
        {
            theta = xi.MapIndexed((i, x) => (x + Math.Sqrt((x * x) + degrees[i])) / 2, Zeros.Include);
            xi = theta - (projector * ((2 * theta) - xi - 1));
        }

        return theta;
    }

    private static Matrix DualAscent(Matrix logits, Vector excess)
    {
        var lambda = Vector.Build.Dense(logits.ColumnCount);
        for (var step = 0; ; step++)
        {
            var tau = (logits + excess.OuterProduct(lambda)).PointwiseExp().NormalizeRows(1);
            var violation = tau.TransposeThisAndMultiply(excess);
            if (violation.L2Norm() < 1e-8 || step == 200_000)
            {
                return tau;
            }

            lambda -= violation * 3 / (excess * excess);
        }
    }

    private double Residual(int c, int i, int k) =>
        _sigmaTilde[k][c, c] + Math.Pow(_covariates[c].X[i] - _muTilde[k][c], 2);

    private double Beta(int r, int i, int k) =>
        -Enumerable
            .Range(0, _covariates.Length)
            .Where(c => _covariates[c].Side == r)
            .Sum(c => Residual(c, i, k) / (2 * _sigma2[c]));

    private void UpdateParameters()
    {
        var gamma = Tau[0] * Tau[1].Transpose();
        _p = gamma.PointwiseMultiply(_a).Enumerate().Sum() / gamma.Enumerate().Sum();
        _q = (1 - gamma).PointwiseMultiply(_a).Enumerate().Sum() / (1 - gamma).Enumerate().Sum();
        _pi = [.. Tau.Select(tau => tau.ColumnSums() / tau.RowCount)];
        if (_covariates.Length == 0)
        {
            return;
        }

        Vector Sums(int k, Func<double[], Vector> of) =>
            Vector.Build.Dense(_covariates.Length, c =>
                Tau[_covariates[c].Side].Column(k) * of(_covariates[c].X) / _sigma2[c]
            );
        _sigmaTilde =
        [
            .. Enumerable
                .Range(0, _k)
                .Select(k =>
                    (
                        Matrix.Build.DenseOfDiagonalVector(Sums(k, x => Vector.Build.Dense(x.Length, 1)))
                        + _sigma.Inverse()
                    ).Inverse()
                ),
        ];
        _muTilde =
        [
            .. Enumerable
                .Range(0, _k)
                .Select(k => _sigmaTilde[k] * (Sums(k, Vector.Build.Dense) + (_sigma.Inverse() * _mu))),
        ];
        _mu = _muTilde.Aggregate((a, b) => a + b) / _k;
        _sigma =
            _sigmaTilde.Zip(_muTilde, (s, m) => s + (m - _mu).OuterProduct(m - _mu)).Aggregate((a, b) => a + b) / _k;
        for (var c = 0; c < _covariates.Length; c++)
        {
            _sigma2[c] =
                Tau[_covariates[c].Side].EnumerateIndexed().Sum(t => t.Item3 * Residual(c, t.Item1, t.Item2))
                / _covariates[c].X.Length;
        }
    }
}
