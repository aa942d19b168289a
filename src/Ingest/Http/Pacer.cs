using System.Threading.RateLimiting;

namespace MbiSbm.Ingest;

/// <summary>One rate budget, for requests that are made one at a time.</summary>
/// <param name="interval">The least time between the starts of two requests.</param>
/// <param name="restsAfterSlowReplies">Wikimedia's rule: after a request that took over 1 s, pause 5 s.</param>
/// <param name="clock">The time.</param>
internal sealed class Pacer(TimeSpan interval, bool restsAfterSlowReplies, TimeProvider clock)
{
    /// <summary>A shared time further off than this was left by a clock that has since been set back.</summary>
    private static readonly TimeSpan LongestShared = TimeSpan.FromDays(1);

    private DateTimeOffset _next = DateTimeOffset.MinValue;
    private bool _wasRefused;

    /// <summary>The least time after a request that carries a token, until the server says that is too fast.</summary>
    public TimeSpan? WithToken { get; init; }

    /// <summary>A file that holds the time of the next request, for all the runs of this machine.</summary>
    public string? SharedPath { get; init; }

    /// <summary>Lets no request start for this long.</summary>
    public void Hold(TimeSpan wait)
    {
        DateTimeOffset until = clock.GetUtcNow() + wait;
        _next = until > _next ? until : _next;
    }

    public void SlowDown() => _wasRefused = true;

    public async ValueTask<RateLimitLease> AcquireAsync(bool hasToken, CancellationToken cancellation)
    {
        TimeSpan gap = hasToken && !_wasRefused ? WithToken ?? interval : interval;

        // A timer can fire a moment early, and takes no more than about 49 days.
        for (TimeSpan left; (left = await TryStartAsync(gap, cancellation)) > TimeSpan.Zero;)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Min(left.TotalMilliseconds + 1, 1e9)), clock, cancellation);
        }

        DateTimeOffset start = clock.GetUtcNow();
        return new Lease(() =>
            Hold(
                TimeSpan.FromSeconds(
                    restsAfterSlowReplies && clock.GetUtcNow() - start > TimeSpan.FromSeconds(1) ? 5 : 0
                )
            )
        );
    }

    /// <summary>Takes the next turn if it is due, and otherwise returns how long it is until then.</summary>
    private async Task<TimeSpan> TryStartAsync(TimeSpan gap, CancellationToken cancellation)
    {
        using FileStream? shared = await OpenSharedAsync(cancellation);
        byte[] ticks = new byte[sizeof(long)];
        if (
            shared?.Read(ticks) == ticks.Length
            && BitConverter.ToInt64(ticks) is long theirs
            && theirs > _next.UtcTicks
            && theirs < (clock.GetUtcNow() + LongestShared).UtcTicks
        )
        {
            _next = new(theirs, TimeSpan.Zero);
        }

        TimeSpan left = _next - clock.GetUtcNow();
        Hold(left > TimeSpan.Zero ? TimeSpan.Zero : gap);
        shared?.Position = 0;
        shared?.Write(BitConverter.GetBytes(_next.UtcTicks));
        return left;
    }

    /// <summary>A cache that cannot be written must not stop a run, which then keeps its own pace.</summary>
    private async Task<FileStream?> OpenSharedAsync(CancellationToken cancellation)
    {
        try
        {
            return SharedPath is null || interval == TimeSpan.Zero
                ? null
                : await FileLock.TakeAsync(SharedPath, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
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
