namespace MbiSbm.Tests;

/// <summary>A clock that stands still until something waits, and then jumps to the end of the wait.</summary>
internal sealed class SkippingClock(DateTimeOffset start) : TimeProvider
{
    private long _ticks = start.UtcTicks;

    public SkippingClock()
        : this(new(2026, 12, 1, 0, 0, 0, TimeSpan.Zero)) { }

    /// <summary>Told of each wait before it ends.</summary>
    public Action<TimeSpan> Waiting { get; set; } = _ => { };

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public void Advance(TimeSpan time) => Interlocked.Add(ref _ticks, time.Ticks);

    public override DateTimeOffset GetUtcNow() => new(GetTimestamp(), TimeSpan.Zero);

    public override long GetTimestamp() => Interlocked.Read(ref _ticks);

    /// <summary>A timeout is not a wait: it runs beside real work, in real time.</summary>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        state is CancellationTokenSource
            ? System.CreateTimer(callback, state, dueTime, period)
            : System.CreateTimer(
                _ =>
                {
                    Advance(dueTime);
                    Waiting(dueTime);
                    callback(state);
                },
                null,
                TimeSpan.Zero,
                period
            );
}
