using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>
/// The paper's two real networks. The expected figures come from its authors' code and an independent trial.
/// </summary>
public sealed class PaperTests
{
    [Theory]
    [InlineData("toparticles", 3, Method.Bisc, Covariates.None, 0.861)]
    [InlineData("toparticles", 3, Method.Published, Covariates.Users, 0.979)]
    [InlineData("toparticles", 3, Method.Published, Covariates.None, 0.856)]
    [InlineData("cities", 5, Method.Bisc, Covariates.None, 0.610)]
    [InlineData("cities", 5, Method.Published, Covariates.Both, 0.997)]
    [InlineData("cities", 5, Method.Published, Covariates.Pages, 0.596)]
    [InlineData("cities", 5, Method.Published, Covariates.Users, 0.846)]
    [InlineData("cities", 5, Method.Published, Covariates.None, 0.469)]
    [Trait("Checks", "Kernels")]
    public void The_published_figures_come_out(
        string name,
        int k,
        Method method,
        Covariates covariates,
        double expected
    ) =>
        Assert.Equal(
            expected,
            Networks
                .Paper(name)
                .Nmi(
                    new()
                    {
                        K = k,
                        Method = method,
                        Covariates = covariates,
                    }
                ),
            0.015
        );

    [Theory]
    [InlineData("toparticles", 3, Covariates.Users, 0.985)]
    [InlineData("toparticles", 3, Covariates.None, 0.86)]
    [InlineData("cities", 5, Covariates.Both, 0.99)]
    [InlineData("cities", 5, Covariates.Pages, 0.62)]
    [InlineData("cities", 5, Covariates.Users, 0.95)]
    [InlineData("cities", 5, Covariates.None, 0.61)]
    [Trait("Checks", "Kernels")]
    public void The_default_reaches_its_floor_on_every_seed(string name, int k, Covariates covariates, double floor)
    {
        var network = Networks.Paper(name);
        FitOptions options = new() { K = k, Covariates = covariates };

        // Without hardware intrinsics, two seeds try the kernels as well as ten.
        Assert.All(
            Enumerable.Range(1, System.Numerics.Vector.IsHardwareAccelerated ? 10 : 2),
            seed => Assert.InRange(network.Nmi(options with { Seed = seed }), floor, 1)
        );
    }

    [Theory]
    [InlineData("toparticles", 3, 3)]
    [InlineData("cities", 4, 6)]
    public void K_is_chosen_well(string name, int least, int most)
    {
        Assert.InRange(BlockModel.Fit(Networks.Paper(name)).K, least, most);
        Assert.InRange(BlockModel.Fit(Networks.Paper(name), new() { Covariates = Covariates.None }).K, least, most);
    }

    [Fact]
    public void Hiding_locations_leads_steadily_from_users_to_none()
    {
        var network = Networks.Paper("cities").Changed(page => page with { Location = null }, user => user);
        double[] scores =
        [
            .. new[] { 0, 0.25, 0.5, 0.75, 1 }.Select(share =>
            {
                Random random = new(1);
                return network
                    .Changed(page => page, user => random.NextDouble() < share ? user with { Location = null } : user)
                    .Nmi(new() { K = 5 });
            }),
        ];

        Assert.Equal(Networks.Paper("cities").Nmi(new() { K = 5, Covariates = Covariates.Users }), scores[0]);
        Assert.Equal(Networks.Paper("cities").Nmi(new() { K = 5, Covariates = Covariates.None }), scores[^1]);
        Assert.All(scores.Zip(scores[1..]), step => Assert.InRange(step.First - step.Second, 0.03, 0.15));
    }

    [Fact]
    public void The_partition_depends_on_neither_labels_nor_row_order_nor_the_date_line()
    {
        using TempFolder files = new();
        var network = Networks.Paper("cities");
        NetworkFile.Write(network, files.Root);
        foreach (var file in Directory.GetFiles(files.Root))
        {
            var lines = File.ReadAllLines(file);
            new Random(1).Shuffle(lines.AsSpan(1));
            File.WriteAllLines(file, lines);
        }

        static Node Turned(Node node) =>
            node with
            {
                Location = node.Location!.Value with
                {
                    Longitude = ((node.Location.Value.Longitude + 360) % 360) - 180,
                },
            };
        static Node Unlabelled(Node node) => node with { Label = null };
        Assert.All(
            [NetworkFile.Read(files.Root), network.Changed(Turned, Turned), network.Changed(Unlabelled, Unlabelled)],
            other => Assert.Equal(network.Partition(new() { K = 5 }), other.Partition(new() { K = 5 }))
        );
    }
}
