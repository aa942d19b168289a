using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

[Trait("Checks", "Kernels")]
public sealed class VariationalTests
{
    public static MatrixTheoryData<Covariates, Likelihood, bool> Settings =>
        new([Covariates.None, Covariates.Users, Covariates.Both], Enum.GetValues<Likelihood>(), [false, true]);

    [Theory]
    [MemberData(nameof(Settings))]
    public void The_engine_agrees_with_a_dense_literal_version(
        Covariates covariates,
        Likelihood likelihood,
        bool corrected
    )
    {
        var all = Networks.Small();
        int[] Linked(Side side) =>
            [.. Enumerable.Range(0, all.Nodes(side).Count).Where(node => all.Degree(side, node) > 0)];
        var network = all.Induced(Linked(Side.Page), Linked(Side.User));
        FitOptions options = new()
        {
            Covariates = covariates,
            Likelihood = likelihood,
            DegreeCorrection = corrected,
            StartingCommunity = network.Truth(),
        };
        var engine = Engine(network, options);
        DenseMeanField dense = new(network, options, engine.Memberships);

        for (var step = 0; step < 2; step++)
        {
            engine.Iterate();
            dense.Iterate();
        }

        foreach (var side in Network.Sides)
        {
            Assert.All(dense.Tau[(int)side].ToRowMajorArray().Zip(engine.Memberships[side]), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-5)
            );
            Assert.All(dense.Theta[(int)side].Zip(engine.Propensities(side) ?? []), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-5)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void The_elbo_never_falls_and_theta_meets_its_constraint(
        Covariates covariates,
        Likelihood likelihood,
        bool corrected
    )
    {
        for (var seed = 1; seed <= 8; seed++)
        {
            var network = Networks.Small(seed);
            var engine = Engine(
                network,
                new()
                {
                    Covariates = covariates,
                    Likelihood = likelihood,
                    DegreeCorrection = corrected,
                    Connectivity = seed % 2 == 0 ? Connectivity.General : Connectivity.Planted,
                    Start = seed > 4 ? Start.Random : Start.Bisc,
                }
            );
            var before = double.NegativeInfinity;
            for (var step = 0; step < 25; step++)
            {
                engine.Iterate();
                Assert.InRange(engine.Elbo(), before - (corrected ? 1e-5 : 1e-8), double.MaxValue);
                before = engine.Elbo();
                foreach (var side in corrected ? Network.Sides : [])
                {
                    Assert.All([0, 1, 2], k =>
                        Assert.Equal(
                            0,
                            engine
                                .Propensities(side)!
                                .Select((theta, node) => (theta - 1) * engine.Memberships.Row(side, node)[k])
                                .Sum(),
                            1e-5
                        )
                    );
                }
            }
        }
    }

    private static MeanField Engine(Network network, FitOptions options)
    {
        Problem problem = new(network, options with { Method = Method.Variational }, 3, default);
        var spectral = SpectralClustering.Rough(problem, network, weighted: false);
        return new(problem, Starts.Asked(problem) ?? Starts.From("bisc", problem, spectral));
    }
}
