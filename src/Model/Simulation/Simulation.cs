using System.Globalization;
using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Draws synthetic networks from the model.</summary>
public static class Simulation
{
    /// <summary>
    /// Draws labels, covariates and edges A_ij ~ Bernoulli(min(1, θ_i θ_j Ψ)), in time linear in the edges. A node's
    /// label is its community, counted from 1.
    /// </summary>
    /// <exception cref="InvalidDataException">The design is impossible; the message says why.</exception>
    public static Network Draw(SimulationOptions design)
    {
        Check(design);
        DiscreteDraws.Check(design);
        Random random = new(Seeds.Derive(design.Seed, "simulation"));
        int[] pageLabels = [.. Enumerable.Range(0, design.Pages).Select(_ => random.Next(design.K))];
        int[] userLabels = [.. Enumerable.Range(0, design.Users).Select(_ => random.Next(design.K))];
        NodeSet pages = Nodes(Side.Page, pageLabels, design.PageDimension, design, random);
        NodeSet users = Nodes(Side.User, userLabels, design.UserDimension, design, random);
        double[] pageThetas = Propensities(pageLabels, design, random);
        double[] userThetas = Propensities(userLabels, design, random);

        double within = WithinRate(design);
        ILookup<int, int> byLabel = Enumerable.Range(0, design.Users).ToLookup(user => userLabels[user]);
        int[][] members =
        [
            .. Enumerable
                .Range(0, design.K)
                .Select(label => byLabel[label].OrderByDescending(user => userThetas[user]).ToArray()),
        ];
        List<Edge> edges = [];
        for (int page = 0; page < design.Pages; page++)
        {
            for (int label = 0; label < design.K; label++)
            {
                double rate = pageThetas[page] * within * (label == pageLabels[page] ? 1 : design.OutInRatio);
                edges.AddRange(
                    Neighbours(members[label], userThetas, rate, random).Select(user => new Edge(page, user))
                );
            }
        }

        return new(
            DiscreteDraws.Added(
                pages,
                pageLabels,
                design.PageWords,
                design,
                new(Seeds.Derive(design.Seed, "page words"))
            ),
            DiscreteDraws.Added(
                users,
                userLabels,
                design.UserWords,
                design,
                new(Seeds.Derive(design.Seed, "user words"))
            ),
            edges
        );
    }

    /// <summary>p, from λ = 2N₁N₂/(N₁ + N₂) · (q + (p − q)/K).</summary>
    private static double WithinRate(SimulationOptions design) =>
        design.AverageDegree
        * ((double)design.Pages + design.Users)
        / (2.0 * design.Pages * design.Users)
        / (design.OutInRatio + ((1 - design.OutInRatio) / design.K));

    private static void Check(SimulationOptions design)
    {
        string? problem = design switch
        {
            { Pages: < 1 or > 100_000_000 } or { Users: < 1 or > 100_000_000 } =>
                "each side needs 1 to 100,000,000 nodes",
            { K: < 1 or > FitOptions.MostCommunities } => $"K must be from 1 to {FitOptions.MostCommunities}",
            { AverageDegree: not > 0 } => "the average degree λ must be positive",
            { OutInRatio: not (>= 0 and <= 1) } => "the ratio α must be from 0 to 1",
            { MeanVariance: not (>= 0 and < 1e12) } or { Noise: not (>= 0 and < 1e12) } => "ν and σ cannot be negative",
            { PageDimension: < 0 or > 1000 } or { UserDimension: < 0 or > 1000 } =>
                "a dimension must be from 0 to 1000",
            { ParetoShape: not (null or (> 1 and < double.PositiveInfinity)) } => "the Pareto shape must be above 1",
            _ when WithinRate(design) > 1 =>
                "the average degree needs an edge probability above 1. Lower it, or add nodes",
            _ when design.AverageDegree * ((double)design.Pages + design.Users) > 2e9 => "that is over a billion edges",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InvalidDataException($"Cannot draw this network: {problem}.");
        }
    }

    private static NodeSet Nodes(Side side, int[] labels, int dimension, SimulationOptions design, Random random)
    {
        string[] names =
            [.. Enumerable.Range(1, design.K).Select(label => label.ToString(CultureInfo.InvariantCulture))];
        double[][] means = Array.ConvertAll(
            names,
            _ =>
                Enumerable
                    .Range(0, dimension)
                    .Select(_ => Normal.Sample(random, 0, Math.Sqrt(design.MeanVariance)))
                    .ToArray()
        );
        return new(
            labels.Select(
                (label, node) =>
                    new Node(FormattableString.Invariant($"{(side == Side.Page ? 'p' : 'u')}{node + 1}"))
                    {
                        Label = names[label],
                        Features = Array.ConvertAll(means[label], mean => Normal.Sample(random, mean, design.Noise)),
                    }
            ),
            Enumerable.Range(1, dimension).Select(number => FormattableString.Invariant($"x_{number}"))
        );
    }

    /// <summary>Pareto draws, scaled to mean 1 in each community.</summary>
    private static double[] Propensities(int[] labels, SimulationOptions design, Random random)
    {
        double[] thetas = Array.ConvertAll(labels, _ => design.ParetoShape is { } a ? Pareto.Sample(random, 1, a) : 1);
        Dictionary<int, double> means = labels
            .Zip(thetas)
            .GroupBy(node => node.First, node => node.Second)
            .ToDictionary(group => group.Key, group => group.Average());
        return [.. labels.Zip(thetas, (label, theta) => theta / means[label])];
    }

    /// <summary>
    /// Each user is taken with probability rate · θ. They come in falling order of θ, so the last probability bounds
    /// the next: a geometric jump skips the users that the bound rejects, and the one it lands on is thinned.
    /// </summary>
    private static IEnumerable<int> Neighbours(int[] users, double[] thetas, double rate, Random random)
    {
        double bound = users.Length == 0 ? 0 : Math.Min(1, rate * thetas[users[0]]);
        for (double position = 0; bound > 0; position++)
        {
            position += bound < 1 ? Math.Floor(Math.Log(1 - random.NextDouble()) / Math.Log(1 - bound)) : 0;
            if (position is not (>= 0 and < int.MaxValue) || position >= users.Length)
            {
                yield break;
            }

            int user = users[(int)position];
            double probability = Math.Min(1, rate * thetas[user]);
            if (random.NextDouble() * bound < probability)
            {
                yield return user;
            }

            bound = probability;
        }
    }
}
