namespace MbiSbm.Ingest.Tests;

/// <summary>What a run may ask of Wikimedia, and of the disk.</summary>
public sealed class BudgetTests
{
    [Theory]
    [InlineData(null, 200)]
    [InlineData(100.0, 100)]
    [InlineData(2000.0, 600)]
    public async Task A_token_gets_the_rate_of_a_new_account_unless_more_is_claimed(double? claimed, int perMinute)
    {
        using Bench bench = new() { Answer = _ => Bench.Ok("{}") };
        bench.Options = bench.Options with { Token = () => "secret", RequestsPerMinute = claimed };

        for (var request = 0; request < 2; request++)
        {
            Request asked = new(Bench.English.Api, Service.Wiki) { TakesToken = true };
            await bench.Web.FetchAsync(asked, reply => reply.Json(), TestContext.Current.CancellationToken);
        }

        Assert.Equal(60.0 / perMinute, (bench.Requests[1].Time - bench.Requests[0].Time).TotalSeconds, 0.005);
    }

    [Fact]
    public void Dump_files_are_read_one_at_a_time_so_the_disk_need_hold_only_the_largest()
    {
        var files = Array.ConvertAll(
            [1, 2, 3],
            (int part) => new RemoteFile(new($"https://dumps.test/{part}.bz2")) { Size = part }
        );

        Assert.Equal((3, 6), (FileFeeds.DiskFor(files, areKept: false), FileFeeds.DiskFor(files, areKept: true)));
    }
}
