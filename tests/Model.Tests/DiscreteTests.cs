using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>Categories and sparse counts.</summary>
public sealed class DiscreteTests
{
    /// <summary>Its edges are too sparse to show much, and it has no Gaussian covariates.</summary>
    private static readonly SimulationOptions Sparse = new()
    {
        K = 4,
        AverageDegree = 3,
        PageDimension = 0,
        UserDimension = 0,
        Vocabulary = 200,
    };

    [Theory]
    [InlineData(3, 40)]
    [InlineData(10, 3000)]
    [InlineData(20, 40)]
    [Trait("Checks", "Kernels")]
    public void The_fast_field_agrees_with_a_dense_twin(int k, int pages)
    {
        var network = Simulation.Draw(Sparse with { K = k, Pages = pages, PageWords = 80, Categories = 5 });
        Problem problem = new(network, new(), k, default);
        var beliefs = Memberships.From(problem, StartingPoint.Perturbed("random", problem, (_, _) => 0, 0));
        DiscreteField field = new(problem, beliefs);
        field.Learn();

        var (nodes, levels) = (network.Pages, network.Pages.Categories[0].Values);
        var words = Enumerable
            .Range(0, pages)
            .Select(node => nodes.Counts!.Of(node).ToDictionary(one => one.Feature, one => one.Value));
        var expected = DenseField(
                [.. words.Select(own => nodes.Counts!.Names.Select(name => own.GetValueOrDefault(name)).ToArray())],
                beliefs
            )
            .Zip(
                DenseField(
                    [.. levels.Select(own => levels.Distinct().Select(level => level == own ? 1.0 : 0).ToArray())],
                    beliefs
                ),
                (a, b) => a + b
            );
        var fast = new double[pages * k];
        for (var node = 0; node < pages; node++)
        {
            field.Add(Side.Page, node, fast.AsSpan(node * k, k));
        }

        Assert.All(expected.Zip(fast), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Theory]
    [InlineData(Method.Bp)]
    [InlineData(Method.Variational)]
    public void Each_kind_helps_and_they_mix_on_one_side(Method method)
    {
        var all = Simulation.Draw(Sparse with { UserWords = 8, Categories = 6, UserDimension = 1, MeanVariance = 0.5 });
        static NodeSet Bare(NodeSet nodes) => new(nodes.Select(node => node with { Features = [] }));
        double Nmi(NodeSet users) =>
            new Network(Bare(all.Pages), users, all.Edges).Nmi(new() { K = 4, Method = method });
        var words = Bare(all.Users).WithCounts(Enumerable.Range(0, all.Users.Count).SelectMany(all.Users.Counts!.Of));
        double[] steps =
        [
            Nmi(Bare(all.Users)),
            Nmi(words),
            Nmi(words.WithCategory("c_1", all.Users.Categories[0].Values)),
            Nmi(all.Users),
        ];

        Assert.All(steps.Zip(steps.Skip(1)), step => Assert.InRange(step.Second, step.First + 0.02, 1));
    }

    [Fact]
    public void Words_reveal_k_and_give_the_same_bytes_at_any_thread_count()
    {
        var network = Simulation.Draw(
            Sparse with
            {
                Pages = 3000,
                Users = 3000,
                AverageDegree = 2.5,
                PageWords = 60,
                UserWords = 20,
            }
        );

        var fit = BlockModel.Fit(network, new() { Threads = 4 });

        Assert.Equal(4, fit.K);
        Assert.Equal(
            network.Probabilities(fit),
            network.Probabilities(BlockModel.Fit(network, new() { Threads = 1 }))
        );
    }

    [Fact]
    public void A_column_with_two_values_is_a_category_and_counts_once()
    {
        var plain = Simulation.Draw(Sparse with { K = 2 });
        Random random = new(1);
        double[] flags = [.. plain.Users.Select(user => user.Label == "1" == random.Next(5) > 0 ? 7.0 : 2)];
        var named = plain.Users.WithCategory("c_flag", flags.Select(flag => $"{flag}"));
        NodeSet numbered = new(
            plain.Users.Select((user, at) => user with { Features = [flags[at], -flags[at]] }),
            ["x_flag", "x_again"]
        );

        var fit = BlockModel.Fit(new(plain.Pages, numbered, plain.Edges), new() { K = 2 });

        Assert.Equal((Side.User, "x_again", "repeats x_flag"), Assert.Single(fit.SetAside));
        Assert.Equal(
            plain.Probabilities(BlockModel.Fit(new(plain.Pages, named, plain.Edges), new() { K = 2 })),
            plain.Probabilities(fit)
        );
    }

    [Theory]
    [InlineData("papers-2", 0.81)]
    [InlineData("papers-5", 0.55)]
    [InlineData("acm", 0.45)]
    public void Real_words_help_and_shuffled_ones_cost_nothing(string name, double least)
    {
        var (network, k) = Networks.Real(name);
        int[] order = [.. Enumerable.Range(0, network.Pages.Count)];
        new Random(1).Shuffle(order);
        var shuffled = network.Pages.WithCounts(
            order.SelectMany((from, to) => network.Pages.Counts!.Of(from).Select(count => count with { Node = to }))
        );

        Assert.InRange(network.Nmi(new() { K = k }), least, 1);
        Assert.Equal(
            network.Nmi(new() { K = k, Covariates = Covariates.None }),
            new Network(shuffled, network.Users, network.Edges).Nmi(new() { K = k }),
            0.03
        );
    }

    /// <summary>β_ik = Σ_f x_if log(W_kf / b_f), cell by cell.</summary>
    private static IEnumerable<double> DenseField(double[][] x, Memberships beliefs)
    {
        var (features, all) = (x[0].Length, x.Sum(row => row.Sum()));
        double[] b = [.. Enumerable.Range(0, features).Select(f => x.Sum(row => row[f]) / all)];
        double[][] w =
        [
            .. Enumerable
                .Range(0, beliefs.K)
                .Select(k =>
                    Enumerable
                        .Range(0, features)
                        .Select(f =>
                            (features * b[f]) + x.Select((row, i) => beliefs.Row(Side.Page, i)[k] * row[f]).Sum()
                        )
                        .ToArray()
                ),
        ];
        double[] totals = [.. w.Select(row => row.Sum())];
        return x.SelectMany(row =>
            w.Select((own, k) => row.Select((count, f) => count * Math.Log(own[f] / totals[k] / b[f])).Sum())
        );
    }
}
