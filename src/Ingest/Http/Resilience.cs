using Polly;
using Polly.CircuitBreaker;
using Polly.RateLimiting;
using Polly.Retry;
using Polly.Timeout;

namespace MbiSbm.Ingest;

/// <summary>
/// The one pipeline that every request passes: circuit breaker, retry, rate limit, timeout. A server on this machine
/// is the operator's own, so it is not paced and its backoff is short.
/// </summary>
internal sealed class Resilience(WebOptions options, TimeProvider clock, Random random)
{
    /// <summary>
    /// What Wikimedia allows an established account. A new one gets no more than a client without a token.
    /// </summary>
    private const int MostPerMinuteWithToken = 600;

    private readonly Dictionary<(Service, bool), Pacer> _pacers = [];
    private readonly Dictionary<(Service, string, TimeSpan?, bool, bool), ResiliencePipeline> _pipelines = [];

    public Pacer PacerOf(Request request)
    {
        Service service = request.Service;
        bool local = request.Url.IsLoopback;
        double allowed =
            local ? double.PositiveInfinity
            : service == Service.IpApi ? 15
            : 200;
        TimeSpan Interval(double most) => TimeSpan.FromMinutes(1 / Math.Min(most, options.RequestsPerMinute ?? most));
        _pacers.TryAdd(
            (service, local),
            new(Interval(allowed), service == Service.Wiki && !local, clock)
            {
                WithToken = Interval(options.RequestsPerMinute is null || local ? allowed : MostPerMinuteWithToken),
                SharedPath = options.SharedFolder is { } folder
                    ? Path.Combine(folder, $"pace-{service}{(local ? "-local" : "")}")
                    : null,
            }
        );
        return _pacers[(service, local)];
    }

    /// <summary>Makes attempts until one succeeds. Every failure comes out as a <see cref="FetchException"/>.</summary>
    public async Task<T> RunAsync<T>(
        Request request,
        TimeSpan? timeout,
        Func<CancellationToken, ValueTask<T>> attempt,
        CancellationToken cancellation
    )
    {
        (Service, string, TimeSpan?, bool, bool) key = (
            request.Service,
            request.Url.Authority,
            timeout,
            request.TakesToken,
            request.MayBeTooLarge
        );
        ResiliencePipeline pipeline = _pipelines.GetValueOrDefault(key) ?? (_pipelines[key] = Build(request, timeout));
        try
        {
            return await pipeline.ExecuteAsync(attempt, cancellation);
        }
        catch (BrokenCircuitException error)
        {
            throw new FetchException($"{request.Url.Authority} keeps failing, so it was left in peace.", cause: error);
        }
        catch (TimeoutRejectedException error) when (request.MayBeTooLarge)
        {
            throw new FetchException("no reply in time", cause: error) { IsTooLarge = true };
        }
        catch (Exception error) when (IsTransient(error))
        {
            throw new FetchException(
                $"{request.Place}: {Cause(error)}, after {options.Attempts} attempts.",
                cause: error
            );
        }
    }

    private static bool IsTransient(Exception? error) =>
        error is FetchException { IsTransient: true } or HttpRequestException or TimeoutRejectedException;

    private static string Cause(Exception? error) =>
        error is TimeoutRejectedException ? "no reply in time" : error!.Message.TrimEnd('.');

    private ResiliencePipeline Build(Request request, TimeSpan? timeout)
    {
        Pacer pacer = PacerOf(request);
        bool hasToken = new Identity(options).Token(request, request.Url) is { Length: > 0 };
        TimeSpan pause = TimeSpan.FromSeconds(request.Url.IsLoopback ? 0.02 : 5);
        ResiliencePipelineBuilder builder = new() { TimeProvider = clock };
        builder.AddCircuitBreaker(
            new CircuitBreakerStrategyOptions
            {
                // It counts whole requests, so a server that spoils many replies and still answers stays in use.
                ShouldHandle = outcome => new(IsTransient(outcome.Outcome.Exception)),
                MinimumThroughput = 4,
                FailureRatio = 0.9,
                SamplingDuration = pause * 500,
                BreakDuration = TimeSpan.FromMinutes(10),
            }
        );
        builder.AddRetry(
            new RetryStrategyOptions
            {
                ShouldHandle = outcome =>
                    new(
                        IsTransient(outcome.Outcome.Exception)
                            && options.Attempts > 1
                            && !(request.MayBeTooLarge && outcome.Outcome.Exception is TimeoutRejectedException)
                    ),
                MaxRetryAttempts = Math.Max(1, options.Attempts - 1),
                OnRetry = retry =>
                {
                    if (retry.RetryDelay > TimeSpan.FromSeconds(1))
                    {
                        options.Warn(
                            $"{request.Url.Host}: {Cause(retry.Outcome.Exception)}. Trying again in "
                                + $"{retry.RetryDelay.TotalSeconds:0} s."
                        );
                    }

                    return default;
                },

                // The jitter only adds, since Wikimedia asks for 5 s at the least. Retry-After is the pacer's to keep.
                DelayGenerator = retry =>
                    new(pause * Math.Min(8, Math.Pow(2, retry.AttemptNumber)) * (1 + random.NextDouble())),
            }
        );
        builder.AddRateLimiter(
            new RateLimiterStrategyOptions
            {
                RateLimiter = call => pacer.AcquireAsync(hasToken, call.Context.CancellationToken),
            }
        );
        return (timeout is { } limit ? builder.AddTimeout(limit) : builder).Build();
    }
}
