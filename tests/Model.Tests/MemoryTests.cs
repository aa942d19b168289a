namespace MbiSbm.Model.Tests;

public sealed class MemoryTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Saving_memory_changes_no_result(int seed)
    {
        var network = Networks.Small(seed);
        FitOptions options = new() { K = 3 };

        Assert.Equal(
            network.Probabilities(BlockModel.Fit(network, options)),
            network.Probabilities(BlockModel.Fit(network, options with { HugeNetwork = 1 }))
        );
    }

    [Fact]
    public void A_fit_that_cannot_fit_is_refused_with_its_estimate_and_a_smaller_k_goes_through()
    {
        var network = Simulation.Draw(new() { Pages = 2000, Users = 8000, K = 2 });
        FitOptions options = new() { K = 64, Memory = 10_000_000 };

        var error = Assert.Throws<InvalidDataException>(() => BlockModel.Fit(network, options));

        Assert.Matches("needs about 3. MB of memory, and there are 10 MB.*core.*window.*smaller K", error.Message);
        Assert.Equal(2, BlockModel.Fit(network, options with { K = 2 }).K);
    }
}
