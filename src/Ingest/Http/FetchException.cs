namespace MbiSbm.Ingest;

/// <summary>A service did not give what was asked. A later run may succeed.</summary>
public sealed class FetchException(string message, bool isTransient = false, Exception? cause = null)
    : Exception(message, cause)
{
    /// <summary>Whether asking again in a moment may help.</summary>
    public bool IsTransient => isTransient;

    /// <summary>Whether a query ran out of time, so that only a smaller one can succeed.</summary>
    internal bool IsTooLarge { get; init; }
}
