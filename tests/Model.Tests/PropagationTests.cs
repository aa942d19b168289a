using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

[Trait("Checks", "Kernels")]
public sealed class PropagationTests
{
    private const int K = 3;

    [Theory]
    [InlineData(Connectivity.Planted, false)]
    [InlineData(Connectivity.Planted, true)]
    [InlineData(Connectivity.General, false)]
    [InlineData(Connectivity.General, true)]
    public void On_a_tree_the_beliefs_are_the_marginals(Connectivity connectivity, bool weighted)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            Random random = new(seed);
            double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.1 + random.NextDouble())];
            var tree = Tree(random);
            var rates =
                connectivity == Connectivity.General
                    ? Matrix<double>.Build.Dense(K, K, Draw(K * K))
                    : Matrix<double>.Build.Dense(K, K, (a, b) => a == b ? 0.9 - (0.3 * a) : 0.2);
            double[][] shares = [Draw(K), Draw(K)];
            double[][] exposures = [Draw(K), Draw(K)];
            Problem problem = new(tree, new() { Weighted = weighted }, K, default);
            using Propagator<Lanes4> run = new(problem, StartingPoint.Perturbed("random", problem, (_, _) => 0, 0));
            run.Take(connectivity);
            (run.Rates, run.Shares[0], run.Shares[1]) = (rates, shares[0], shares[1]);

            var classes = problem.Weights?.Count ?? 1;
            run.Odds = new(Draw(classes), Draw(classes));
            var classOf = tree.Edges.Zip(problem.Weights?.Of(Side.Page) ?? new int[tree.EdgeCount]).ToDictionary();

            for (var half = 0; half < 2 * tree.NodeCount; half++)
            {
                (run.Exposures[0], run.Exposures[1]) = (exposures[0], exposures[1]);
                run.Update((Side)(half % 2), []);
            }

            Vector<double>[] fields =
            [
                rates * Vector<double>.Build.Dense(exposures[1]),
                Vector<double>.Build.Dense(exposures[0]) * rates,
            ];
            var exact = Marginals(
                tree,
                (side, node, k) => shares[(int)side][k] * Math.Exp(-problem.Degrees(side)[node] * fields[(int)side][k]),
                (edge, a, b) => rates[a, b] * run.Odds.Of(classOf[edge], a == b)
            );
            Assert.All(tree.All().SelectMany(one => run.Belief(one.Side, one.Node).ToArray()).Zip(exact), pair =>
                Assert.Equal(pair.Second, pair.First, 1e-5)
            );
        }
    }

    [Theory]
    [InlineData(3, Connectivity.Planted)]
    [InlineData(7, Connectivity.General)]
    [InlineData(10, Connectivity.Planted)]
    [InlineData(20, Connectivity.General)]
    public void Vector_and_portable_kernels_agree(int k, Connectivity connectivity)
    {
        var network = Simulation.Draw(new() { K = k, ParetoShape = 3 });
        Sweeps job = new(new(network, new() { StartingCommunity = network.Truth() }, k, default), connectivity);

        var (vector, portable) = (LaneWidth.Run(k, job), LaneWidth.RunPortable(k, job));

        Assert.Equal(portable.Trace[^1], vector.Trace[^1], 0.1);
        static double[] Users(Estimate estimate) => ((Memberships)estimate.Memberships)[Side.User];
        Assert.All(Users(vector).Zip(Users(portable)), pair =>
            Assert.Equal(pair.Second, pair.First, 2e-4)
        );
    }

    private static Network Tree(Random random)
    {
        var (pages, users) = (1, 1);
        List<Edge> edges = [new(0, 0)];
        bool[] isPage = [true, true, true, false, false, false];
        random.Shuffle(isPage);
        foreach (var addsPage in isPage)
        {
            edges.Add(
                addsPage
                    ? new(pages++, random.Next(users), random.Next(1, 4))
                    : new(random.Next(pages), users++, random.Next(1, 4))
            );
        }

        var empty = Networks.Of(pages, users);
        return new(empty.Pages, empty.Users, edges);
    }

    /// <summary>By adding up every assignment of communities.</summary>
    private static double[] Marginals(
        Network tree,
        Func<Side, int, int, double> ofNode,
        Func<Edge, int, int, double> ofEdge
    )
    {
        var nodes = tree.All().ToArray();
        var sums = new double[nodes.Length * K];
        for (var code = 0; code < Math.Pow(K, nodes.Length); code++)
        {
            int[] z = [.. nodes.Select((_, at) => code / (int)Math.Pow(K, at) % K)];
            var weight = nodes
                .Select((one, at) => ofNode(one.Side, one.Node, z[at]))
                .Concat(tree.Edges.Select(edge => ofEdge(edge, z[edge.Page], z[tree.Pages.Count + edge.User])))
                .Aggregate((a, b) => a * b);
            for (var at = 0; at < nodes.Length; at++)
            {
                sums[(at * K) + z[at]] += weight;
            }
        }

        return [.. sums.Select(sum => sum / sums[..K].Sum())];
    }

    private sealed record Sweeps(Problem Problem, Connectivity Connectivity) : LaneWidth.IJob<Estimate>
    {
        public Estimate Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using Propagator<T> run = new(Problem, Starts.Asked(Problem)!);
            run.Take(Connectivity);
            run.Run(4, 0);
            return run.ToEstimate(0);
        }
    }
}
