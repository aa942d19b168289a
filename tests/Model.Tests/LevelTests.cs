using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

public sealed class LevelTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void Separate_complete_blocks_are_each_a_community(int blocks) =>
        Assert.Equal(blocks, BlockModel.Fit(Networks.Blocks(blocks, 4)).K);

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 2)]
    [InlineData(3, 2)]
    [InlineData(13, 0)]
    [InlineData(17, 2)]
    [InlineData(23, 0)]
    [InlineData(30, 0)]
    [InlineData(30, 2)]
    public void A_plain_planted_number_is_found_and_has_no_parts(int k, int dimension)
    {
        var network = Simulation.Draw(
            new()
            {
                Pages = 50 * k,
                Users = 150 * k,
                K = k,
                AverageDegree = 10,
                OutInRatio = 0.25 / k,
                PageDimension = dimension,
                UserDimension = dimension,
                Seed = k,
            }
        );

        var fit = BlockModel.Fit(network);

        Assert.Equal([k], Sizes(BlockModel.Levels(network, new(), fit, default)));
        Assert.Equal(k, fit.K);
    }

    [Fact]
    public void Groups_of_communities_are_two_levels_and_the_second_divides_the_first()
    {
        // Four groups of five communities. An edge stays in its community, or else mostly in its group.
        Random random = new(1);
        int User(int page) =>
            (20 * random.Next(200))
            + random.NextDouble() switch
            {
                < 0.65 => page % 20,
                < 0.95 => (page % 4) + (4 * random.Next(5)),
                _ => random.Next(20),
            };
        var edges = Enumerable.Range(0, 40_000).Select(at => (at % 2000, User(at % 2000)));
        var network = Networks.Of(2000, 4000, edges);

        var hierarchy = BlockModel.Levels(network, new(), BlockModel.Fit(network), default);

        Assert.Equal([4, 20], Sizes(hierarchy));
        Assert.InRange(Contingency.Between(network.Planted(node => node % 4), hierarchy[0]).Nmi(), 0.98, 1);
        Assert.InRange(Contingency.Between(network.Planted(node => node % 20), hierarchy[1]).Nmi(), 0.9, 1);
        var pairs = hierarchy[1].Zip(hierarchy[0], Enumerable.Zip).SelectMany(side => side);
        Assert.Equal(20, pairs.Distinct().Count());
    }

    [Theory]
    [InlineData("paper/toparticles", 3, 3)]
    [InlineData("paper/cities", 4, 5)]
    [InlineData("networks/classic3", 3, 3)]
    [InlineData("networks/wikis-five", 5, 5)]
    [InlineData("networks/wikis-en-ru-he", 3, 3)]
    [InlineData("networks/wikis-en-nl", 2, 2)]
    public void The_top_level_is_the_one_that_people_name(string folder, int least, int most)
    {
        var network = NetworkFile.Read(Parts.Data(folder));
        Assert.All((Covariates?[])[null, Covariates.None], covariates =>
            Assert.InRange(BlockModel.Fit(network, new() { Covariates = covariates }).K, least, most)
        );
    }

    [Theory]
    [InlineData("shamanking", null)]
    [InlineData("shamanking", 3)]
    [InlineData("undertale", null)]
    [InlineData("undertale", 3)]
    [InlineData("undertale", 17)]
    [InlineData("undertale", 24)]
    [InlineData("shamanking", 32)]
    public void A_shuffled_wiki_has_no_structure(string wiki, int? k)
    {
        var network = NetworkFile.Read(Parts.Data($"whole-wikis/{wiki}-shuffled"));

        var fit = BlockModel.Fit(network, new() { K = k });

        Assert.Equal((k ?? 1, false), (fit.K, fit.HasStructure));
        Assert.Single(BlockModel.Levels(network, new() { K = k }, fit, default));
    }

    [Theory]
    [InlineData("whole-wikis/shamanking-network")]
    [InlineData("whole-wikis/undertale-network")]
    [InlineData("networks/wikis-five")]
    [InlineData("networks/flights")]
    [InlineData("paper/toparticles")]
    public void Fresh_shuffles_of_a_real_network_are_one_community(string folder)
    {
        var network = NetworkFile.Read(Parts.Data(folder));
        Assert.All(Enumerable.Range(1, 4), seed => Assert.Equal(1, BlockModel.Fit(Shuffle.Of(network, new(seed))).K));
    }

    [Fact]
    public void A_shuffle_keeps_every_degree_and_few_edges()
    {
        var network = Simulation.Draw(new() { ParetoShape = 2 });

        var shuffled = Shuffle.Of(network, new(1));

        Assert.All(Network.Sides, side => Assert.Equal(network.Links(side).Offsets, shuffled.Links(side).Offsets));
        Assert.InRange(shuffled.Edges.Intersect(network.Edges).Count(), 0, network.EdgeCount / 5);
    }

    [Fact]
    public void Disjoint_edges_are_no_communities() =>
        Assert.False(BlockModel.Fit(Networks.Blocks(200, 1), new() { K = 20 }).HasStructure);

    [Fact]
    public void General_rates_that_were_asked_for_do_not_hide_plain_communities() =>
        Assert.Equal(6, BlockModel.Fit(Networks.Blocks(6, 4), new() { Connectivity = Connectivity.General }).K);

    [Fact]
    public void Plain_communities_need_no_shuffled_network()
    {
        var structure = BlockModel.Fit(Networks.Blocks(5, 10), new() { K = 5 }).Structure!;
        Assert.Equal((true, 0), (structure.Found, structure.Shuffled.Count));
    }

    /// <summary>
    /// Leiden's figures are those of igraph's modularity at resolution 1, as docs/model.md gives them.
    /// </summary>
    [Fact]
    public void Many_communities_come_near_leiden_on_each_network_and_above_it_on_average()
    {
        (string Name, int K, double Leiden)[] peers =
        [
            ("mdn-languages", 22, 0.523),
            ("legislators", 12, 0.278),
            ("mathoverflow", 30, 0.142),
            ("reuters", 24, 0.188),
            ("newsgroups", 20, 0.314),
        ];
        List<(double Given, double Chosen)> scores = [];
        foreach (var (name, k, leiden) in peers)
        {
            var network = NetworkFile.Read(Parts.Data($"many-communities/{name}"));
            var fit = BlockModel.Fit(network);
            Assert.All(fit.Labels, side => Assert.Equal(fit.K, side.Distinct().Count()));
            var levels = BlockModel.Levels(network, new(), fit, default);
            var best = levels.Max(level => Accuracy.Of(network, level, [])!.MatchedNmi);
            scores.Add((network.Nmi(new() { K = k }), best));
            Assert.InRange(scores[^1].Given, leiden - 0.03, 1);
        }

        Assert.InRange(scores.Average(score => score.Given), 0.345, 1);
        Assert.InRange(scores.Average(score => score.Chosen), 0.31, 1);
    }

    private static IEnumerable<int> Sizes(int[][][] levels) =>
        levels.Select(level => level.SelectMany(side => side).Distinct().Count());
}
