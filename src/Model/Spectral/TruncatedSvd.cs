using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The leading singular triplets of L = (D₁ + c d̄₁)^(−1/2) A (D₂ + c d̄₂)^(−1/2), where d̄ is a side's mean degree and
/// c the regularisation. They come from the eigenvectors of LLᵀ or LᵀL, whichever is smaller, applied as two sparse
/// products. Where a singular value is zero, the larger side's vector is zero too.
/// </summary>
internal sealed class TruncatedSvd
{
    private readonly Panel[] _vectors = new Panel[2];

    /// <param name="problem">The network and K.</param>
    /// <param name="regularization">c.</param>
    /// <param name="accuracy">When to stop.</param>
    /// <param name="ignores">Whether a node's edges are left out.</param>
    public TruncatedSvd(
        Problem problem,
        double regularization,
        LeadingEigenvectors.Accuracy accuracy,
        Func<Side, int, bool>? ignores = null
    )
    {
        Side small = problem.Count(Side.Page) <= problem.Count(Side.User) ? Side.Page : Side.User;
        Side large = Problem.Other(small);
        double[] Scales(Side side) =>
            [
                .. ScaledAdjacency
                    .Scales(problem.Degrees(side), regularization * problem.TotalWeight / problem.Count(side))
                    .Select((scale, node) => ignores?.Invoke(side, node) == true ? 0 : scale),
            ];

        double[] smallScales = Scales(small);
        double[] largeScales = Scales(large);
        ScaledAdjacency outward = new(problem.Links(large), largeScales, smallScales, problem.Work);
        ScaledAdjacency inward = new(problem.Links(small), smallScales, largeScales, problem.Work);
        Panel far = new(outward.RowCount, LeadingEigenvectors.Width(inward.RowCount, problem.K));
        void Square(Panel input, Panel output)
        {
            outward.Multiply(input, far);
            inward.Multiply(far, output);
        }

        LeadingEigenvectors eigen = new(Square, inward.RowCount, problem.K, accuracy, problem.RandomFor("svd"));
        Values = [.. eigen.Values.Take(problem.K).Select(value => Math.Sqrt(Math.Max(0, value)))];
        outward.Multiply(eigen.Vectors, far);
        for (int row = 0; row < far.RowCount; row++)
        {
            Span<double> vector = far.Row(row);
            for (int column = 0; column < Values.Length; column++)
            {
                vector[column] = Values[column] > 1e-7 ? vector[column] / Values[column] : 0;
            }
        }

        (_vectors[(int)small], _vectors[(int)large]) = (eigen.Vectors, far);
    }

    /// <summary>The K largest singular values, falling.</summary>
    public double[] Values { get; }

    /// <summary>A node's row of U or V.</summary>
    public ReadOnlySpan<double> Row(Side side, int node) => _vectors[(int)side].Row(node)[..Values.Length];
}
