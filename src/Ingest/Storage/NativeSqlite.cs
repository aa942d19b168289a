using System.Runtime.InteropServices;

namespace MbiSbm.Ingest;

/// <summary>
/// The calls that are made several times for each revision. They take nanoseconds, so the safe handle and the switch of
/// the collector's mode around a usual call would be most of their cost.
/// </summary>
internal static class NativeSqlite
{
    private const string Library = "e_sqlite3";
    private const int MultiThread = 2;

    /// <summary>
    /// Drops the lock that SQLite takes in every call. A store is only ever used by one thread at a time.
    /// </summary>
    private static readonly Lazy<int> Configuration = new(() =>
    {
        SQLitePCL.Batteries_V2.Init();
        return SQLitePCL.raw.sqlite3_config(MultiThread);
    });

    /// <summary>It has an effect only before the first connection of a process.</summary>
    public static int Configure() => Configuration.Value;

    [DllImport(Library, EntryPoint = "sqlite3_bind_int64")]
    [SuppressGCTransition]
    public static extern int BindInteger(nint statement, int parameter, long value);

    [DllImport(Library, EntryPoint = "sqlite3_column_int64")]
    [SuppressGCTransition]
    public static extern long Integer(nint statement, int column);

    [DllImport(Library, EntryPoint = "sqlite3_column_type")]
    [SuppressGCTransition]
    public static extern int Type(nint statement, int column);

    [DllImport(Library, EntryPoint = "sqlite3_step")]
    public static extern int Step(nint statement);
}
