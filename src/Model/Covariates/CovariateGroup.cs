using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Gaussian covariates that share a variance and are known or unknown together: a location, or one feature.
/// </summary>
/// <param name="Side">The side that has them.</param>
/// <param name="Name">The name of the group.</param>
/// <param name="Column">The design's column that says whether a node has the group. Its values follow.</param>
/// <param name="Centre">What was subtracted from each coordinate.</param>
/// <param name="Scale">What every coordinate was then divided by.</param>
/// <param name="Known">The number of nodes that have the group.</param>
/// <param name="SumOfSquares">Σ‖x‖² over those nodes, as the design holds them.</param>
internal sealed record CovariateGroup(
    Side Side,
    string Name,
    int Column,
    double[] Centre,
    double Scale,
    int Known,
    double SumOfSquares
) : ICovariate
{
    /// <summary>The correlation from which a column only repeats another.</summary>
    private const double Repeat = 0.995;

    public int Dimension => Centre.Length;

    public double[][] Sketch(Problem problem)
    {
        CovariateDesign design = problem.Designs[(int)Side];
        double[][] axes = [.. Enumerable.Range(0, Dimension).Select(_ => new double[problem.Count(Side)])];
        for (int node = 0; node < axes[0].Length; node++)
        {
            ReadOnlySpan<double> row = design.Row(node)[Column..];
            for (int axis = 0; axis < Dimension; axis++)
            {
                axes[axis][node] = row[0] > 0 ? row[1 + axis] : double.NaN;
            }
        }

        return axes;
    }

    /// <summary>It does if it is a linear function of the other.</summary>
    public bool Repeats(ICovariate earlier, Problem problem)
    {
        if (earlier is not CovariateGroup { Dimension: 1 } first || Side != first.Side || Dimension > 1)
        {
            return false;
        }

        double sum = 0;
        double squares = 0;
        double products = 0;
        for (int node = 0; node < problem.Count(Side); node++)
        {
            ReadOnlySpan<double> row = problem.Designs[(int)Side].Row(node);
            double other = row[Column] * row[first.Column + 1];
            sum = sum + other;
            squares = squares + (other * other);
            products = products + (other * row[Column + 1]);
        }

        return Math.Abs(products) > Repeat * Math.Sqrt(SumOfSquares * (squares - (sum * sum / Known)));
    }
}
