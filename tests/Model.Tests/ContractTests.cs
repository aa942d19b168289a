using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>What every method promises, on ordinary and degenerate networks.</summary>
public sealed class ContractTests
{
    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_fit_is_sound_or_a_clear_error(Method method)
    {
        var small = Networks.Small();
        static Node Constant(Node node) => node with { Features = [1, 1], Location = new(5, 5) };
        static Node Placed(Node node) => node with { Location = new(int.Parse(node.Id) % 2, 0) };
        (Network Network, int K)[] cases =
        [
            (small, 1),
            (small, 3),
            (small, 25),
            (small.Changed(Constant, Constant), 3),
            (
                Simulation.Draw(
                    new()
                    {
                        Pages = 40,
                        Users = 80,
                        K = 3,
                        AverageDegree = 0.5,
                    }
                ),
                3
            ),
            (Networks.Of(1, 1, (0, 0)).Changed(Placed, Placed), 1),
            (Networks.Of(5, 9, (0, 0)).Changed(Placed, Placed), 4),
            (
                Networks.Of(4, 4, Enumerable.Range(0, 16).Select(pair => (pair / 4, pair % 4))).Changed(Placed, Placed),
                4
            ),
            (Networks.Of(8, 8, Enumerable.Range(0, 8).Select(node => (node, node))).Changed(Placed, Placed), 3),
        ];
        foreach (var (network, k) in cases)
        {
            foreach (var connectivity in Enum.GetValues<Connectivity>())
            {
                AssertSound(
                    network,
                    BlockModel.Fit(
                        network,
                        new()
                        {
                            K = k,
                            Method = method,
                            Connectivity = connectivity,
                        }
                    )
                );
            }
        }

        Assert.Contains("no edges", Error(Networks.Of(0, 0), new() { Method = method }));
        Assert.Contains("no edges", Error(Networks.Of(3, 3), new() { K = 2, Method = method }));
        Assert.Contains("Choose at most 30", Error(small, new() { K = 101, Method = method }));
        Assert.Contains("from 1 to 65535", Error(small, new() { K = int.MaxValue, Method = method }));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    [Trait("Checks", "Kernels")]
    public void Threads_change_no_bit(Method method)
    {
        var network = Simulation.Draw(
            new()
            {
                Pages = 2000,
                Users = 9000,
                K = 3,
                AverageDegree = 5,
                ParetoShape = 2.5,
            }
        );
        double[] With(int threads) =>
            network.Probabilities(
                BlockModel.Fit(
                    network,
                    new()
                    {
                        K = 3,
                        Method = method,
                        Threads = threads,
                    }
                )
            );
        Assert.Equal(With(1), With(3));
    }

    [Theory]
    [InlineData(Start.Random)]
    [InlineData(Start.Scp)]
    [InlineData(Start.Bisc)]
    public void Every_start_gives_a_sound_fit(Start start) => Assert.All([Method.Bp, Method.Variational], method =>
        {
            var fit = BlockModel.Fit(
                Networks.Small(),
                new()
                {
                    K = 3,
                    Method = method,
                    Start = start,
                }
            );
            Assert.Equal(start.ToString(), Assert.Single(fit.Starts).Name, ignoreCase: true);
            AssertSound(Networks.Small(), fit);
        });

    [Fact]
    public void Covariates_that_the_network_lacks_are_an_error() =>
        Assert.Contains(
            "neither side",
            Error(Networks.Of(2, 2, (0, 0)), new() { K = 1, Covariates = Covariates.Users })
        );

    private static string Error(Network network, FitOptions options) =>
        Assert.Throws<InvalidDataException>(() => BlockModel.Fit(network, options)).Message;

    private static void AssertSound(Network network, Fit fit)
    {
        foreach (var (side, node) in network.All())
        {
            var row = fit.Probabilities(side, node).ToArray();
            Assert.Equal(1, row.Sum(), 1e-5);
            Assert.Equal(row.Max(), row[fit.Community(side, node)]);
        }

        int[] sizes =
        [
            .. Enumerable
                .Range(0, fit.K)
                .Select(k => network.All().Count(one => fit.Community(one.Side, one.Node) == k)),
        ];
        Assert.Equal(sizes.OrderDescending(), sizes);

        // JSON has no NaN or infinity, so this throws on any.
        Assert.NotEmpty(
            System.Text.Json.JsonSerializer.Serialize(
                new
                {
                    fit.Trace,
                    fit.Parameters,
                    fit.Starts,
                }
            )
        );
    }
}
