using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The probabilities that an iteration starts from.</summary>
/// <param name="Name">The kind of start.</param>
/// <param name="Source">Writes one node's probabilities.</param>
/// <param name="IsVague">Whether the labels say too little to estimate the first rates from.</param>
internal sealed record StartingPoint(string Name, StartingPoint.RowSource Source, bool IsVague = false)
{
    public delegate void RowSource(Side side, int node, Span<double> row);

    /// <summary>Each node has its label with the given confidence. One labelled -1 is undecided.</summary>
    public static StartingPoint Labelled(string name, int[][] labels, double confidence) =>
        new(name, (side, node, row) =>
        {
            int label = labels[(int)side][node];
            row.Fill(label < 0 ? 1.0 / row.Length : (1 - confidence) / Math.Max(1, row.Length - 1));
            if (label >= 0)
            {
                row[label] = row.Length == 1 ? 1 : confidence;
            }
        });

    /// <summary>weight · label + (1 − weight) · Dirichlet(½, …, ½).</summary>
    public static StartingPoint Perturbed(string name, Problem problem, Func<Side, int, int> label, double weight)
    {
        Random random = problem.RandomFor("Dirichlet noise");
        double[] concentrations = [.. Enumerable.Repeat(0.5, problem.K)];
        Memberships rows = new(problem.Network, problem.K);
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < problem.Count(side); node++)
            {
                Rows.AddScaled(rows.Row(side, node), 1 - weight, Dirichlet.Sample(random, concentrations));
                rows.Row(side, node)[label(side, node)] += weight;
            }
        }

        return new(name, (side, node, row) => rows.Row(side, node).CopyTo(row), IsVague: true);
    }

    /// <summary>Writes a node's probabilities. A pinned node is certain, whatever the start.</summary>
    public void Fill(Problem problem, Side side, int node, Span<double> row)
    {
        if (problem.Pin(side, node) is >= 0 and int pin)
        {
            row.Clear();
            row[pin] = 1;
        }
        else
        {
            Source(side, node, row);
        }
    }
}
