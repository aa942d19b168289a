using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model;

/// <summary>
/// Minimises a convex function of a few variables by Newton's method with Levenberg damping, which carries it
/// through the flat directions that empty communities and hard labels make.
/// </summary>
internal static class Newton
{
    private const int MostSteps = 200;

    /// <summary>
    /// Returns the value at a point, infinite outside the domain, and adds the derivatives to zeroed arrays.
    /// </summary>
    public delegate double Objective(double[] point, double[] gradient, double[] hessian);

    /// <summary>
    /// Moves the point until no part of the gradient exceeds the tolerance. It is the last point evaluated.
    /// </summary>
    public static void Minimize(Objective objective, double[] point, double tolerance)
    {
        Probe best = new(objective, point);
        Probe last = best;
        double damping = 1e-9;
        for (int step = 0; step < MostSteps && best.Slope > tolerance && damping < 1e12; step++)
        {
            Matrix<double> curvature = Matrix<double>.Build.DenseOfColumnMajor(
                point.Length,
                point.Length,
                best.Hessian
            );
            double ridge = (damping * best.Slope) + (1e-13 * curvature.Trace());
            curvature.SetDiagonal(curvature.Diagonal() + ridge);
            Vector<double> move = curvature.LU().Solve(Vector<double>.Build.Dense(best.Gradient));
            last = new(objective, [.. best.Point.Zip(move, (x, change) => x - change)]);

            // Near the minimum the value is lost in rounding before the gradient is.
            bool level = Math.Abs(last.Value - best.Value) <= 1e-12 * (1 + Math.Abs(best.Value));
            bool better = level ? last.Slope < best.Slope : last.Value < best.Value;
            (best, damping) = better ? (last, damping / 10) : (best, Math.Max(damping * 10, 0.01));
        }

        best.Point.CopyTo(point, 0);
        if (last != best)
        {
            objective(point, new double[point.Length], new double[point.Length * point.Length]);
        }
    }

    private sealed class Probe
    {
        public Probe(Objective objective, double[] point)
        {
            Point = point;
            Gradient = new double[point.Length];
            Hessian = new double[point.Length * point.Length];
            Value = objective(point, Gradient, Hessian);
            Slope = Gradient.Max(Math.Abs);
        }

        public double[] Point { get; }

        public double[] Gradient { get; }

        public double[] Hessian { get; }

        public double Value { get; }

        public double Slope { get; }
    }
}
