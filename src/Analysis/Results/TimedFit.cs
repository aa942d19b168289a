using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>A fit, with what it was made of and how long it took.</summary>
public sealed record TimedFit(Network Network, FitOptions Options, Fit Fit, TimeSpan Took)
{
    public static TimedFit Of(Network network, FitOptions options, TimeProvider clock, CancellationToken cancellation)
    {
        long start = clock.GetTimestamp();
        return new(network, options, BlockModel.Fit(network, options, cancellation), clock.GetElapsedTime(start));
    }
}
