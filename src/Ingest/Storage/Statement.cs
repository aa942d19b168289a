using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace MbiSbm.Ingest;

/// <summary>
/// A prepared statement for the loops that run once for each revision, where ADO.NET's boxing and binding by name
/// cost more than SQLite does. Parameters count from 1 and columns from 0.
/// </summary>
internal sealed class Statement : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;
    private readonly nint _handle;

    public Statement(Store store, string sql)
    {
        _database = store.Sql.Handle!;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(_database, sql, out _statement), _database);
        _handle = _statement.DangerousGetHandle();
    }

    public Statement Bind(int parameter, long? value)
    {
        Check(
            value is { } number
                ? NativeSqlite.BindInteger(_handle, parameter, number)
                : raw.sqlite3_bind_null(_statement, parameter)
        );
        return this;
    }

    public Statement Bind(int parameter, double? value)
    {
        Check(
            value is { } number
                ? raw.sqlite3_bind_double(_statement, parameter, number)
                : raw.sqlite3_bind_null(_statement, parameter)
        );
        return this;
    }

    public Statement Bind(int parameter, string? value)
    {
        Check(
            value is null
                ? raw.sqlite3_bind_null(_statement, parameter)
                : raw.sqlite3_bind_text(_statement, parameter, value)
        );
        return this;
    }

    public Statement Bind(int parameter, ReadOnlySpan<byte> blob)
    {
        Check(raw.sqlite3_bind_blob(_statement, parameter, blob));
        return this;
    }

    /// <summary>Moves to the next row. After the last, the statement is ready to run again.</summary>
    public bool Step()
    {
        int result = NativeSqlite.Step(_handle);
        if (result != raw.SQLITE_ROW)
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_reset(_statement), _database);
        }

        return result == raw.SQLITE_ROW;
    }

    /// <summary>Runs to the end, and gives the first column of the row if there is one.</summary>
    public long? Run()
    {
        long? value = null;
        while (Step())
        {
            value = Integer(0);
        }

        return value;
    }

    /// <summary>Runs an insert, and gives the new row's id unless none was added.</summary>
    public long? Insert()
    {
        Run();
        return raw.sqlite3_changes(_database) > 0 ? raw.sqlite3_last_insert_rowid(_database) : null;
    }

    public long Integer(int column) => NativeSqlite.Integer(_handle, column);

    public long? IntegerOrNull(int column) =>
        Integer(column) is not 0 and long value ? value
        : IsNull(column) ? null
        : 0;

    public double? Real(int column) => IsNull(column) ? null : raw.sqlite3_column_double(_statement, column);

    /// <summary>It holds until the next step.</summary>
    public ReadOnlySpan<byte> Blob(int column) => raw.sqlite3_column_blob(_statement, column);

    public bool IsNull(int column) => NativeSqlite.Type(_handle, column) == raw.SQLITE_NULL;

    public string Text(int column) => raw.sqlite3_column_text(_statement, column).utf8_to_string();

    public void Dispose() => _statement.Dispose();

    private void Check(int result)
    {
        if (result != raw.SQLITE_OK)
        {
            SqliteException.ThrowExceptionForRC(result, _database);
        }
    }
}
