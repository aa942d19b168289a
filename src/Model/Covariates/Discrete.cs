using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// A discrete covariate: how often each node has each of some levels. In a community the levels are multinomial, as
/// <see cref="DiscreteModel"/> fits them.
/// </summary>
internal abstract class Discrete(Side side, string name, Adjacency rows, int levels) : ICovariate
{
    /// <summary>With fewer nodes than this, a test needs more projections to notice a relation.</summary>
    private const int ManyNodes = 5000;

    public Side Side => side;

    public string Name => name;

    /// <summary>Each node's levels, with their counts as weights.</summary>
    public Adjacency Rows => rows;

    public int Levels => levels;

    /// <summary>b, each level's share of all the counts.</summary>
    public double[] Shares => field ??= Totals();

    /// <summary>Whether some nodes can differ.</summary>
    public bool Varies => Shares.Count(share => share > 0) > 1;

    /// <summary>Random projections of each node's shares of the levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Sketch(Problem problem)
    {
        Random random = problem.RandomFor($"sketch {side} {name}");
        int axes = Math.Min(rows.Count < ManyNodes ? 32 : 8, levels - 1);
        double[] directions = [.. Enumerable.Range(0, levels * axes).Select(_ => random.NextDouble() - 0.5)];
        double[][] sketch = [.. Enumerable.Range(0, axes).Select(_ => new double[rows.Count])];
        Span<double> sum = stackalloc double[axes];
        for (int node = 0; node < rows.Count; node++)
        {
            double total = 0;
            sum.Clear();
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                Model.Rows.AddScaled(sum, rows.Weight(at), directions.AsSpan(rows.Neighbours[at] * axes, axes));
                total += rows.Weight(at);
            }

            for (int axis = 0; axis < axes; axis++)
            {
                sketch[axis][node] = sum[axis] / total;
            }
        }

        return sketch;
    }

    public virtual bool Repeats(ICovariate earlier, Problem problem) => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Totals()
    {
        double[] totals = new double[levels];
        for (int at = 0; at < rows.Neighbours.Length; at++)
        {
            totals[rows.Neighbours[at]] += rows.Weight(at);
        }

        double all = Math.Max(totals.Sum(), double.Epsilon);
        return Array.ConvertAll(totals, total => total / all);
    }
}
