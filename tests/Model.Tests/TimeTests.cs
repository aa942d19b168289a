using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>Days, sittings and the shuffles that keep time. The wikis are synthetic.</summary>
public sealed class TimeTests
{
    [Fact]
    public void Eras_beat_chance_and_are_not_beyond_time()
    {
        var tests = Enumerable.Range(1, 20).Select(seed => BlockModel.Fit(AgingWiki.Draw(seed, 1)).Structure!).ToList();

        Assert.InRange(tests.Count(test => test.Found), 15, 20);
        Assert.InRange(tests.Count(test => test.BeyondTime == false), 19, 20);
        Assert.InRange(tests.Average(test => test.TimeShare)!.Value, 0.9, 1);
    }

    [Theory]
    [InlineData(0.6, null)]
    [InlineData(1, 4)]
    public void Missing_or_coarse_times_do_not_make_eras_real(double known, int? steps) =>
        Assert.DoesNotContain(
            Enumerable.Range(1, 8),
            seed => BlockModel.Fit(AgingWiki.Draw(seed, 1, known, steps)).Structure!.BeyondTime == true
        );

    [Fact]
    public void Missing_times_do_not_make_topics_eras() =>
        Assert.Equal(
            [true, true, null, true],
            Enumerable.Range(1, 4).Select(seed => BlockModel.Fit(AgingWiki.Draw(seed, 3, 0.6)).Structure!.BeyondTime)
        );

    [Fact]
    public void Topics_under_the_same_turnover_are() =>
        Assert.InRange(
            Enumerable.Range(1, 20).Count(seed =>
                BlockModel.Fit(AgingWiki.Draw(seed, 2 + (seed % 5))).Structure!.BeyondTime == true
            ),
            19,
            20
        );

    [Fact]
    public void Days_and_sittings_are_those_of_a_slow_count()
    {
        Random random = new(1);
        TimedEdit Any(int _) => new(random.Next(30), random.Next(8), random.Next(30_000));
        TimedEdit[] edits = [.. Enumerable.Range(0, 3000).Select(Any)];
        var network = AgingWiki.Timed(30, 8, edits);
        List<List<TimedEdit>> sittings = [];
        foreach (var edit in edits.OrderBy(edit => (edit.User, edit.Minute)))
        {
            var goesOn = sittings is [.., [.., var last]] && last.User == edit.User && edit.Minute - last.Minute <= 60;
            sittings.AddRange(goesOn ? [] : [[]]);
            sittings[^1].Add(edit);
        }

        var timing = network.Timing!;
        var byEdge = edits.ToLookup(edit => (edit.Page, edit.User), edit => edit.Minute);
        static string Pairs(IEnumerable<(int, int)> edges) => string.Concat(edges.Distinct().Order());
        Assert.Equal(
            network.Edges.Select(edge => byEdge[(edge.Page, edge.User)].DistinctBy(minute => minute / 1440).Count()),
            timing.Days.Select(days => (int)days)
        );
        Assert.Equal(
            sittings
                .Where(sitting => sitting.DistinctBy(edit => edit.Page).Count() > 1)
                .Select(sitting => Pairs(sitting.Select(edit => (edit.Page, edit.User))))
                .Order(),
            network
                .Edges.SelectMany((edge, at) => timing.Sittings.Of(at).ToArray().Select(sitting => (sitting, edge)))
                .GroupBy(one => one.sitting, one => (one.edge.Page, one.edge.User), (_, edges) => Pairs(edges))
                .Order()
        );
        var periods = network.Edges.Zip(timing.Periods).OrderBy(one => byEdge[(one.First.Page, one.First.User)].Min());
        Assert.Equal(timing.Periods.Order(), periods.Select(one => one.Second));
    }

    [Fact]
    public void A_shuffle_in_time_keeps_each_period_s_pages_and_editors_and_the_sizes_of_sittings()
    {
        var edges = Incidence.Of(AgingWiki.Draw(2, 3), weighted: true);
        var periods = edges.Timing!.Periods;

        var drawn = Shuffle.InTime.Draw(edges, edges.EdgeCount, new(1));

        static IEnumerable<int> Sizes(Incidence one) =>
            one.Timing!.Sittings.Neighbours.CountBy(sitting => sitting).Select(size => size.Value).Order();
        Assert.Equal(edges.Pages.Neighbours.Zip(periods).Order(), drawn.Pages.Neighbours.Zip(periods).Order());
        Assert.Equal(periods, drawn.Timing!.Periods);
        Assert.Equal(Sizes(edges), Sizes(drawn));
        var stayed = edges.Pages.Neighbours.Zip(drawn.Pages.Neighbours).Count(pair => pair.First == pair.Second);
        Assert.InRange(stayed, 0, edges.EdgeCount / 2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Sittings_show_topics_that_the_edges_hide_and_sweeps_do_no_harm(int sweepers)
    {
        // Everyone works on all six topics, one to a sitting. A sweeper goes through 300 pages in a row on one day.
        Random random = new(1);
        TimedEdit[] edits =
        [
            .. from sitting in Enumerable.Range(0, 1500)
            let user = random.Next(60)
            from step in Enumerable.Range(0, 3)
            select new TimedEdit((6 * random.Next(100)) + (sitting % 6), user, (2000 * sitting) + step),
            .. from user in Enumerable.Range(60, sweepers)
            from page in Enumerable.Range(0, 600)
            select new TimedEdit(page, user, (9000 * (page / 300)) + page),
        ];
        var network = AgingWiki.Timed(600, 63, edits);
        var topics = network.Planted(page => page % 6)[..1];
        double Score(bool weighted) =>
            Contingency.Between(topics, BlockModel.Fit(network, new() { Weighted = weighted }).Labels[..1]).Ami();

        Assert.InRange(Score(weighted: true), 0.97, 1);
        Assert.InRange(Score(weighted: false), -0.1, 0.1);
    }
}
