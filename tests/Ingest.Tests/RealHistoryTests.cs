namespace MbiSbm.Ingest.Tests;

/// <summary>Real files, against counts made by independent scripts.</summary>
public sealed class RealHistoryTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("tables", "aviation*", 278, 55_192, 6883, 151)]
    [InlineData("dumps", "enwiki*", 3, 17_624, 1691, 0)]
    [InlineData("dumps", "aawiki*", 507, 1307, 79, 0)]
    [InlineData("dumps", "vecwiki*", 4, 15, 2, 0)]
    [InlineData("dumps", "article-pear*", 1, 4, 0, 0)]
    [InlineData("dumps", "article-pyrus*", 1, 6, 0, 0)]
    [InlineData("history-html", "dewiki*", 1, 1044, 192, 0)]
    [InlineData("history-html", "zhwiki*", 1, 727, 141, 0)]
    [InlineData("api-revisions", "en-*", 1, 492, 143, 0)]
    public void Each_gives_its_counts(string folder, string pattern, int pages, long rows, int addresses, long repeats)
    {
        var dataset = _bench.Ingest(Source(folder, pattern));
        Assert.Equal(
            (pages, rows - repeats, addresses, repeats),
            (
                dataset.Pages.Count,
                dataset.Revisions,
                Count(dataset, EditorKind.Ip),
                dataset.Skipped.GetValueOrDefault("rows that repeat a revision")
            )
        );
    }

    [Fact]
    public void Articles_are_told_from_other_pages()
    {
        var dataset = _bench.Ingest(Source("dumps", "aawiki*") with { Namespaces = [0] });
        Assert.Equal((2, 86, 40), (dataset.Pages.Count, dataset.Revisions, Count(dataset, EditorKind.Ip)));
    }

    [Fact]
    public void Hidden_and_temporary_editors_are_told_apart()
    {
        Assert.Equal(
            6,
            _bench
                .Ingest(Source("dumps", "enwiki*")).Editors.Single(editor => editor.Kind == EditorKind.Hidden)
                .Edits
        );
        Assert.Equal(3, Count(_bench.Ingest(Source("api-revisions", "en-*")), EditorKind.Temporary));
    }

    [Theory]
    [InlineData("dewiki*", "Europe/Berlin", "2019-06-02T00:26:00Z")]
    [InlineData("zhwiki*", "UTC", "2020-01-24T03:16:00Z")]
    public void Localised_dates_are_read_in_their_zone_or_said_to_be_unknown(string pattern, string zone, string newest)
    {
        var source = Source("history-html", pattern);
        var times = HistoryFile
            .Read(new(source.Files[0], Bench.English, new() { TimeZone = zone }))
            .Select(revision => revision.Time)
            .ToArray();

        Assert.Equal(newest, Window.Format(times[0]!.Value));
        Assert.DoesNotContain(null, times);
        Assert.Equal(times.OrderDescending(), times);
        Assert.Contains("time_zone", _bench.Error(source, new(0, null)));
    }

    private static Source Source(string folder, string pattern) =>
        Bench.From(Directory.GetFiles(Parts.Data(folder), pattern));

    private static int Count(Loaded dataset, EditorKind kind) => dataset.Editors.Count(editor => editor.Kind == kind);
}
