using DuckDB.NET.Data;

namespace MbiSbm.Input.Tests;

/// <summary>Parquet as another writer encodes it.</summary>
public sealed class ParquetTests
{
    [Fact]
    public void Times_and_small_numbers_in_the_encodings_of_version_2_are_read()
    {
        using TempFolder files = new();
        using (DuckDBConnection duck = new("DataSource=:memory:"))
        {
            duck.Open();
            using var command = duck.CreateCommand();
            command.CommandText = $"""
                COPY (SELECT i AS id, TIMESTAMP '2021-03-01 10:00:00' + to_seconds(i) AS at,
                    DATE '2021-03-01' + i::INT AS day, i::TINYINT AS small, i / 4 AS share FROM range(100) rows(i))
                TO '{files["v2.parquet"]}' (PARQUET_VERSION v2);
                SELECT string_agg(encodings) FROM parquet_metadata('{files["v2.parquet"]}')
                """;
            Assert.Matches("(DELTA_BINARY_PACKED.*){3}BYTE_STREAM_SPLIT", $"{command.ExecuteScalar()}");
        }

        using var table = Table.Open(files["v2.parquet"], new(new Column("id")), new(_ => { }));
        Assert.True(table.Read() && table.Read());

        Assert.Equal(
            ["1", "2021-03-01T10:00:01", "2021-03-02", "1", "0.25"],
            Enumerable.Range(0, 5).Select(at => table[at])
        );
    }
}
