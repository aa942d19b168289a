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

    public Statement(Store store, string sql)
    {
        _database = store.Sql.Handle!;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(_database, sql, out _statement), _database);
    }

    public Statement Bind(int parameter, long? value)
    {
        _ = value is { } number
            ? NativeSqlite.BindInteger(_statement.DangerousGetHandle(), parameter, number)
            : raw.sqlite3_bind_null(_statement, parameter);
        return this;
    }

    public Statement Bind(int parameter, string value)
    {
        _ = raw.sqlite3_bind_text(_statement, parameter, value);
        return this;
    }

    /// <summary>Moves to the next row. After the last, the statement is ready to run again.</summary>
    public bool Step()
    {
        int result = NativeSqlite.Step(_statement.DangerousGetHandle());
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

    public long Integer(int column) => NativeSqlite.Integer(_statement.DangerousGetHandle(), column);

    public long? IntegerOrNull(int column) =>
        Integer(column) is not 0 and long value ? value
        : raw.sqlite3_column_type(_statement, column) == raw.SQLITE_NULL ? null
        : 0;

    public string Text(int column) => raw.sqlite3_column_text(_statement, column).utf8_to_string();

    public void Dispose() => _statement.Dispose();
}
