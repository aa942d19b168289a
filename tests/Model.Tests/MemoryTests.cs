namespace MbiSbm.Model.Tests;

public sealed class MemoryTests
{
    [Fact]
    public void A_fit_that_cannot_fit_is_refused_with_its_estimate_and_a_smaller_k_goes_through()
    {
        var network = Simulation.Draw(new() { Pages = 2000, Users = 8000, K = 2 });
        FitOptions options = new() { K = 64, Connectivity = Connectivity.General, Memory = 220_000_000 };

        var error = Assert.Throws<InvalidDataException>(() => BlockModel.Fit(network, options));

        Assert.Matches("needs about 22. MB of memory, and there are 220 MB.*core.*window.*smaller K", error.Message);
        Assert.Equal(2, BlockModel.Fit(network, options with { K = 2 }).K);
    }
}
