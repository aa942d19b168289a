using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The probabilities that an iteration starts from.</summary>
/// <param name="Name">The kind of start.</param>
/// <param name="Source">Writes one node's probabilities.</param>
/// <param name="IsVague">Whether the labels say too little to estimate the first rates from.</param>
internal sealed record StartingPoint(string Name, StartingPoint.RowSource Source, bool IsVague = false)
{
    /// <summary>The probability that a softened start takes from a label.</summary>
    private const double Doubt = 0.05;

    public delegate void RowSource(Side side, int node, Span<double> row);

    /// <summary>The labels that the start was made of, by side; null if it is not made of labels.</summary>
    private int[][]? Labels { get; init; }

    /// <summary>Each node is certain of its label. One labelled -1 is undecided.</summary>
    public static StartingPoint Certain(string name, int[][] labels) =>
        new(name, (side, node, row) =>
        {
            int label = labels[(int)side][node];
            row.Fill(label < 0 ? 1.0 / row.Length : 0);
            if (label >= 0)
            {
                row[label] = 1;
            }
        })
        {
            Labels = labels,
        };

    /// <summary>
    /// Each node keeps some doubt of its label, and one labelled -1 has nothing else. The doubt is spread as the
    /// communities' edges are. Spread evenly, that of a large community would flood a small one.
    /// </summary>
    public static StartingPoint Softened(string name, Problem problem, int[][] labels)
    {
        double[] shares = new double[problem.K];
        Array.Fill(shares, 1);
        foreach (Side side in Network.Sides)
        {
            foreach ((int label, double degree) in labels[(int)side].Zip(problem.Degrees(side)))
            {
                shares[Math.Max(0, label)] += label < 0 ? 0 : degree;
            }
        }

        double total = shares.Sum();
        return new(name, (side, node, row) =>
        {
            int label = labels[(int)side][node];
            row.Clear();
            Rows.AddScaled(row, (label < 0 ? 1 : Doubt) / total, shares);
            if (label >= 0)
            {
                row[label] += 1 - Doubt;
            }
        })
        {
            Labels = labels,
        };
    }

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

    /// <summary>By side, each node's pin, or else its most probable community; -1 for one that is undecided.</summary>
    public int[][] Likeliest(Problem problem)
    {
        int[] Pinned(int[] labels, int[]? pins) =>
            pins is null ? labels : [.. labels.Zip(pins, (label, pin) => pin >= 0 ? pin : label)];
        return [.. (Labels ?? Memberships.From(problem, this).Hardened()).Zip(problem.Pins, Pinned)];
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
