using MbiSbm.Ingest;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Cli;

internal enum Exit
{
    Done = 0,

    /// <summary>A rerun may continue.</summary>
    Failed = 1,

    WrongInput = 2,
    Interrupted = 130,
}

/// <summary>The one place where an exception becomes a message and an exit status.</summary>
internal static class Failures
{
    private const int SqliteFull = 13;
    private const int NoSpace = 28;
    private const int OverQuota = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    public static (Exit Exit, string Message) Describe(Exception error) =>
        error switch
        {
            OperationCanceledException => (Exit.Interrupted, "Interrupted. Run the same command to go on."),
            InvalidDataException => (Exit.WrongInput, error.Message),
            SqliteException { SqliteErrorCode: SqliteFull }
            or IOException { HResult: NoSpace or OverQuota or WindowsDiskFull } => (
                Exit.Failed,
                $"The disk is full ({error.Message.TrimEnd('.')}). The last good results stand; "
                    + "free some space and run again."
            ),
            SqliteException => (Exit.Failed, $"store.sqlite: {error.Message}"),
            FetchException or IOException or UnauthorizedAccessException => (Exit.Failed, error.Message),
            OutOfMemoryException => (
                Exit.Failed,
                "Out of memory. Try a smaller K, a narrower window or a larger machine."
            ),

            // The CSV library wraps the faults of the file that it writes to.
            { InnerException: IOException cause } => Describe(cause),
            _ => (Exit.Failed, $"A fault in mbisbm: {error.Message} Run with --debug for the stack trace."),
        };
}
