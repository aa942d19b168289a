namespace MbiSbm.Ingest.Tests;

/// <summary>Files that are each sound, but do not add up to the dataset that was meant.</summary>
public sealed class MismatchTests : IDisposable
{
    private readonly Bench _bench = new();

    private Source Edits => Bench.From(_bench.Files.Write("e.csv", "title,user\nA,192.0.2.1\n"));

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_title_that_no_file_holds_is_missing()
    {
        var source = Edits with { Choice = new PageChoice.TitleList(["A", "B"]) };
        var other = source with { Files = [_bench.Files.Write("b.csv", "title,user\nB,192.0.2.1\n")] };
        Assert.Equal([("en", "B")], _bench.Ingest(source).Result.Missing);
        Assert.Empty(_bench.Ingest(new IngestPlan([source, other], default)).Result.Missing);
    }

    [Theory]
    [InlineData("A", 0)]
    [InlineData("B", 1)]
    public void Coordinates_of_no_page_get_a_warning(string title, int warnings)
    {
        _bench.Ingest(Edits with { CoordinatesFile = _bench.Files.Write("c.csv", $"title,lat,lon\n{title},1,2\n") });
        Assert.Equal(warnings, _bench.Warnings.Count(warning => warning.Contains("coordinates")));
    }

    [Fact]
    public void Columns_that_are_mapped_for_the_edits_do_not_bind_the_coordinates()
    {
        var source = Bench.From(_bench.Files.Write("e.csv", "Seite,user\nA,192.0.2.1\n")) with
        {
            CoordinatesFile = _bench.Files.Write("c.csv", "title,lat,lon\nA,1,2\n"),
            Reading = new() { Columns = new() { ["title"] = "Seite" } },
        };
        Assert.Equal(new(1, 2), _bench.Ingest(source).Pages.Single().Place);
    }

    [Fact]
    public void Saved_replies_get_a_warning_only_if_their_last_part_is_absent()
    {
        var edits = History.Generate(20, groups: 1, pagesEach: 1);
        var first = _bench.Files.Write("1.json", History.Reply(edits[..10], next: "11"));

        _bench.Ingest(Bench.From(first, _bench.Files.Write("2.json", History.Reply(edits[10..]))));
        Assert.Empty(_bench.Warnings);
        _bench.Ingest(Bench.From(first));
        Assert.Contains("histories are cut", Assert.Single(_bench.Warnings));
    }
}
