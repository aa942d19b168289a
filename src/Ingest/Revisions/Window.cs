using System.Globalization;

namespace MbiSbm.Ingest;

/// <summary>A span of seconds since 1970 in UTC. Both ends are included, and null is open.</summary>
public readonly record struct Window(long? From, long? To)
{
    public bool Contains(long time) => !(time < From || time > To);

    /// <summary>ISO 8601, as the Action API takes it.</summary>
    public static string Format(long time, string format = "yyyy-MM-ddTHH:mm:ssZ") =>
        DateTimeOffset.FromUnixTimeSeconds(time).ToString(format, CultureInfo.InvariantCulture);
}
