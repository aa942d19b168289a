using MbiSbm.Ingest;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Pipeline;

[Experimental(Plumbing.Id)]
public enum ExitStatus
{
    Done = 0,

    /// <summary>A rerun may continue.</summary>
    Failed = 1,

    WrongInput = 2,
    Interrupted = 130,
}

/// <summary>The one place where an exception becomes a message and an exit status.</summary>
[Experimental(Plumbing.Id)]
public static class Failures
{
    private const int SqliteFull = 13;
    private const int NoSpace = 28;
    private const int OverQuota = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    /// <summary>The file of data that an error is about. Such a message starts with its path.</summary>
    public static string? InputNamedBy(Exception error) =>
        error is InvalidDataException
        && error.Message.Split([": ", ", line ", ", row ", ", record "], 2, StringSplitOptions.None)[0] is { } path
        && Path.GetExtension(path) is not (".toml" or ".sqlite" or ".mmdb")
        && Path.GetFileName(path) != Manifest.FileName
        && File.Exists(path)
            ? path
            : null;

    public static (ExitStatus ExitStatus, string Message) Describe(Exception error) =>
        error switch
        {
            OperationCanceledException => (ExitStatus.Interrupted, "Interrupted. Run the same command to go on."),
            InvalidDataException => (ExitStatus.WrongInput, error.Message),
            SqliteException { SqliteErrorCode: SqliteFull }
            or IOException { HResult: NoSpace or OverQuota or WindowsDiskFull } => (
                ExitStatus.Failed,
                $"The disk is full ({error.Message.TrimEnd('.')}). The last good results stand; "
                    + "free some space and run again."
            ),
            SqliteException => (ExitStatus.Failed, $"store.sqlite: {error.Message}"),
            FetchException or IOException or UnauthorizedAccessException => (ExitStatus.Failed, error.Message),
            _ when error.GetBaseException() is OutOfMemoryException => (
                ExitStatus.Failed,
                $"Out of memory, at the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB that this process "
                    + "may use. Give it more, or less data."
            ),

            // The CSV library wraps the faults of the file that it writes to.
            { InnerException: IOException cause } => Describe(cause),
            _ => (ExitStatus.Failed, $"A fault in mbisbm: {error.Message} Run with --debug for the stack trace."),
        };
}
