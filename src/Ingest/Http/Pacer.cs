using System.Threading.RateLimiting;

namespace MbiSbm.Ingest;

/// <summary>One rate budget, for requests that are made one at a time.</summary>
/// <param name="interval">The least time between the starts of two requests.</param>
/// <param name="restsAfterSlowReplies">Wikimedia's rule: after a request that took over 1 s, pause 5 s.</param>
/// <param name="clock">The time.</param>
internal sealed class Pacer(TimeSpan interval, bool restsAfterSlowReplies, TimeProvider clock)
{
    private DateTimeOffset _next = DateTimeOffset.MinValue;

    /// <summary>Lets no request start for this long.</summary>
    public void Hold(TimeSpan wait)
    {
        DateTimeOffset until = clock.GetUtcNow() + wait;
        _next = until > _next ? until : _next;
    }

    public async ValueTask<RateLimitLease> AcquireAsync(CancellationToken cancellation)
    {
        // A timer can fire a moment early, and takes no more than about 49 days.
        for (TimeSpan left; (left = _next - clock.GetUtcNow()) > TimeSpan.Zero;)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Min(left.TotalMilliseconds + 1, 1e9)), clock, cancellation);
        }

        Hold(interval);
        DateTimeOffset start = clock.GetUtcNow();
        return new Lease(() =>
            Hold(
                TimeSpan.FromSeconds(
                    restsAfterSlowReplies && clock.GetUtcNow() - start > TimeSpan.FromSeconds(1) ? 5 : 0
                )
            )
        );
    }

    private sealed class Lease(Action release) : RateLimitLease
    {
        public override bool IsAcquired => true;

        public override IEnumerable<string> MetadataNames => [];

        public override bool TryGetMetadata(string metadataName, out object? metadata)
        {
            metadata = null;
            return false;
        }

        protected override void Dispose(bool disposing)
        {
            release();
            base.Dispose(disposing);
        }
    }
}
