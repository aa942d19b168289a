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
    [InlineData("histories/indieweb")]
    [InlineData("paper/toparticles")]
    public void Fresh_shuffles_of_a_real_network_are_one_community(string folder)
    {
        var network = NetworkFile.Read(Parts.Data(folder));
        Assert.All(Enumerable.Range(1, 4), seed => Assert.Equal(1, BlockModel.Fit(network.Shuffled(seed)).K));
    }

    [Fact]
    public void Disjoint_edges_are_no_communities() =>
        Assert.False(BlockModel.Fit(Networks.Blocks(200, 1), new() { K = 20 }).HasStructure);

    [Fact]
    public void General_rates_that_were_asked_for_do_not_hide_plain_communities() =>
        Assert.Equal(6, BlockModel.Fit(Networks.Blocks(6, 4), new() { Connectivity = Connectivity.General }).K);

    [Fact]
    public void Plain_communities_need_one_shuffled_network()
    {
        var structure = BlockModel.Fit(Networks.Blocks(5, 10), new() { K = 5 }).Structure!;
        Assert.Equal((true, 1), (structure.Found, structure.Shuffled.Count));
        Assert.Equal(1 - (1.0 / 5), structure.Evidence, 1e-6);
    }

    [Theory]
    [InlineData("whole-wikis/shamanking-network")]
    [InlineData("histories/indieweb")]
    public void A_real_wiki_has_structure_at_every_seed_with_or_without_weights(string folder)
    {
        var network = NetworkFile.Read(Parts.Data(folder));
        Assert.All(Enumerable.Range(1, 6), seed =>
            Assert.InRange(BlockModel.Fit(network, new() { Seed = seed, Weighted = seed % 3 > 0 }).K, 2, 40)
        );
    }

    [Fact]
    public void A_page_with_thousands_of_passing_users_hides_nothing()
    {
        var plain = Simulation.Draw(new() { K = 4, AverageDegree = 8, OutInRatio = 0.05 });
        var passing = Enumerable.Range(800, 5000).Select(user => (200, user));
        var network = Networks.Of(201, 5800, plain.Edges.Select(edge => (edge.Page, edge.User)).Concat(passing));

        var fit = BlockModel.Fit(network);

        int[] truth = [.. Enumerable.Range(0, 200).Select(page => plain.Truth()(Side.Page, page))];
        Assert.Equal(4, fit.K);
        Assert.InRange(Contingency.Between([truth], [fit.Labels[0]]).Nmi(), 0.95, 1);
    }

    [Theory]
    [InlineData(1, 20_000)]
    [InlineData(20_000, 1)]
    public void A_star_has_no_structure(int pages, int users)
    {
        var edges = Enumerable.Range(0, 20_000).Select(at => (at % pages, at % users));
        var fit = BlockModel.Fit(Networks.Of(pages, users, edges));
        Assert.Equal((1, false), (fit.K, fit.HasStructure));
    }

    [Theory]
    [InlineData(2, 6, 0.2)]
    [InlineData(3, 8, 0.25)]
    public void Faint_communities_in_sparse_edges_are_not_cut_into_noise(int k, double degree, double ratio)
    {
        SimulationOptions design = new() { Pages = 4000, Users = 4000, PageDimension = 0, UserDimension = 0 };
        var network = Simulation.Draw(design with { K = k, AverageDegree = degree, OutInRatio = ratio });

        var fit = BlockModel.Fit(network);

        Assert.Equal((k, true), (fit.K, fit.HasStructure));
        var best = network.Nmi(new() { K = k, StartingCommunity = network.Truth(), Brief = true });
        Assert.Equal(best, Accuracy.Of(network, fit)!.MatchedNmi, 0.02);
    }

    [Theory]
    [InlineData("histories/php")]
    [InlineData("networks/wikis-five")]
    public void The_number_of_a_level_as_k_gives_that_level_with_its_probabilities(string folder)
    {
        var network = NetworkFile.Read(Parts.Data(folder));
        var levels = BlockModel.Levels(network, new(), BlockModel.Fit(network), default);

        Assert.InRange(levels.Length, 2, 5);
        Assert.All(levels.Zip(levels.Skip(1)), pair => Assert.Equal(
            Sizes([pair.Second]).Single(),
            pair.First.Zip(pair.Second, Enumerable.Zip).SelectMany(side => side).Distinct().Count()
        ));
        Assert.All(levels.Zip(Sizes(levels)), level =>
        {
            var fit = BlockModel.Fit(network, new() { K = level.Second });
            Assert.Equal(1, Contingency.Between(level.First, fit.Labels).Nmi(), 1e-9);
            Assert.Equal(1, fit.Probabilities(Side.Page, 0).ToArray().Sum(), 1e-4);
        });
    }

    private static IEnumerable<int> Sizes(int[][][] levels) =>
        levels.Select(level => level.SelectMany(side => side).Distinct().Count());
}
