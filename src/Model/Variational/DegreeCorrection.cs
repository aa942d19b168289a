namespace MbiSbm.Model;

/// <summary>
/// The two steps that degree correction adds for one side, both under the constraint that θ has mean 1 in each
/// community: Σ_i τ_ik (θ_i − 1) = 0. The paper uses Douglas–Rachford and dual ascent; each problem has only K dual
/// variables, so Newton's method reaches the same optimum in a few steps.
/// </summary>
internal sealed class DegreeCorrection(double[] degrees, int k)
{
    /// <summary>An isolated node counts as this degree, which keeps its θ positive and the dual smooth.</summary>
    private const double LeastDegree = 1e-2;

    private readonly double[] _degrees = Array.ConvertAll(degrees, degree => Math.Max(degree, LeastDegree));

    /// <summary>λ, the duals of the τ step. The last step's are a good guess for the next.</summary>
    private readonly double[] _membershipDuals = new double[k];

    /// <summary>θ.</summary>
    public double[] Propensities { get; } = Array.ConvertAll(degrees, _ => 1.0);

    private double Tolerance => 1e-11 * _degrees.Length;

    /// <summary>Σ d log θ.</summary>
    public double LogLikelihood() => Rows.Dot(_degrees, Array.ConvertAll(Propensities, Math.Log));

    /// <summary>
    /// Maximises Σ d_i log θ_i. Then θ_i = d_i / (τ_i · ν), where ν minimises Σ_i (τ_i · ν − d_i log τ_i · ν). For
    /// hard labels, ν_k is the mean degree in community k.
    /// </summary>
    public void UpdatePropensities(double[] memberships)
    {
        double[] volumes = new double[k];
        double[] sizes = new double[k];
        for (int node = 0; node < _degrees.Length; node++)
        {
            Rows.AddScaled(volumes, _degrees[node], memberships.AsSpan(node * k, k));
            Rows.AddScaled(sizes, 1, memberships.AsSpan(node * k, k));
        }

        double[] duals = [.. volumes.Zip(sizes, (volume, size) => size > 1e-100 ? volume / size : 1)];
        Newton.Minimize(Dual, duals, Tolerance);

        double Dual(double[] point, double[] gradient, double[] hessian)
        {
            double value = 0;
            for (int node = 0; node < _degrees.Length; node++)
            {
                ReadOnlySpan<double> row = memberships.AsSpan(node * k, k);
                double level = Rows.Dot(row, point);
                if (!(level > 0))
                {
                    return double.PositiveInfinity;
                }

                Propensities[node] = _degrees[node] / level;
                value += level - (_degrees[node] * Math.Log(level));
                Rows.AddScaled(gradient, 1 - Propensities[node], row);
                AddOuter(hessian, Propensities[node] / level, row);
            }

            return value;
        }
    }

    /// <summary>
    /// Maximises Σ τ_ik (a_ik − log τ_ik). Then τ_i = softmax(a_i + λ (θ_i − 1)), where λ minimises the sum of the
    /// rows' log Σ exp.
    /// </summary>
    public double[] ConstrainedSoftmax(double[] logits)
    {
        double[] memberships = new double[logits.Length];
        Newton.Minimize(
            (duals, gradient, hessian) => MembershipDual(logits, duals, memberships, gradient, hessian),
            _membershipDuals,
            Tolerance
        );
        return memberships;
    }

    /// <summary>
    /// The same step by the paper's dual ascent from λ = 0, stopped after a number of steps. The step size is the
    /// inverse of a bound on the dual's curvature, so it is stable on any network.
    /// </summary>
    public double[] AscendedSoftmax(double[] logits, int steps)
    {
        double size = 2 / Math.Max(1, Propensities.Sum(theta => (theta - 1) * (theta - 1)));
        double[] duals = new double[k];
        double[] memberships = new double[logits.Length];
        for (int step = 0; step <= steps; step++)
        {
            double[] gradient = new double[k];
            MembershipDual(logits, duals, memberships, gradient, hessian: null);
            Rows.AddScaled(duals, -size, gradient);
        }

        return memberships;
    }

    private double MembershipDual(
        double[] logits,
        double[] duals,
        double[] memberships,
        double[] gradient,
        double[]? hessian
    )
    {
        double value = 0;
        for (int node = 0; node < _degrees.Length; node++)
        {
            double excess = Propensities[node] - 1;
            Span<double> row = memberships.AsSpan(node * k, k);
            logits.AsSpan(node * k, k).CopyTo(row);
            Rows.AddScaled(row, excess, duals);
            value += Rows.Softmax(row);
            Rows.AddScaled(gradient, excess, row);
            if (hessian is not null)
            {
                AddOuter(hessian, -excess * excess, row);
                for (int community = 0; community < k; community++)
                {
                    hessian[community * (k + 1)] += excess * excess * row[community];
                }
            }
        }

        return value;
    }

    private void AddOuter(double[] matrix, double scale, ReadOnlySpan<double> row)
    {
        for (int community = 0; community < k; community++)
        {
            if (row[community] > 1e-30)
            {
                Rows.AddScaled(matrix.AsSpan(community * k, k), scale * row[community], row);
            }
        }
    }
}
