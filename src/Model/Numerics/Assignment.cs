using MathNet.Numerics.LinearAlgebra;
using QuikGraph.Algorithms.Assignment;

namespace MbiSbm.Model;

/// <summary>One-to-one matching.</summary>
[Experimental(Plumbing.Id)]
public static class Assignment
{
    /// <summary>
    /// For each row of a square matrix a column of its own, so that the sum of their gains is largest.
    /// </summary>
    public static int[] Best(Matrix<double> gains)
    {
        // The solver takes whole costs. A power of two keeps counts exact, and leaves it room to add.
        double top = gains.Enumerate().Max();
        double range = Math.Max(top - gains.Enumerate().Min(), 1e-9);
        double scale = Math.ScaleB(1, 26 - Math.ILogB(range));
        int[,] costs = new int[gains.RowCount, gains.ColumnCount];
        foreach ((int row, int column, double gain) in gains.EnumerateIndexed())
        {
            costs[row, column] = (int)Math.Round((top - gain) * scale);
        }

        return new HungarianAlgorithm(costs).Compute();
    }
}
