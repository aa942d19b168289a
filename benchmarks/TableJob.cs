using DuckDB.NET.Data;

namespace MbiSbm.Benchmarks;

/// <summary>A synthetic table of 10 million edits in order of time, by 2 million editors on a million pages.</summary>
internal static class TableJob
{
    private const string AllEditors = "[graph]\neditors = \"all\"";

    public static void Measure()
    {
        string table = DumpJobs.Generated("edits.csv", Write);
        using DuckDBConnection duck = new($"DataSource={Path.Combine(Race.Folder, "edits.duckdb")}");
        duck.Open();
        Run(duck, $"CREATE TABLE IF NOT EXISTS edits AS FROM read_csv('{Path.Combine(Race.Folder, table)}')");
        Lap[] laps = Race.Of(
            ("mbisbm, into the store", () => DumpJobs.Ingest(table, AllEditors)),
            ("mbisbm, the graph from the ingest's ties", DumpJobs.Graph),
            ("mbisbm, the graph from the store alone", FromStore),
            ("DuckDB, edges and core", () => Race.Here(() => Core(duck)))
        );
        Race.Ratio("graph / DuckDB", laps[1], laps[3], "at most 1, and each stage under 500 MB");
        Race.Ratio("graph from the store alone / DuckDB", laps[2], laps[3], "none");
    }

    private static Lap FromStore()
    {
        Pipeline.OutputFolder.Delete(Path.Combine(Race.Folder, "run/network"));
        return DumpJobs.Graph();
    }

    /// <summary>Returns the edges of the core. DuckDB finds no component, and writes nothing.</summary>
    private static double Core(DuckDBConnection duck)
    {
        Run(
            duck,
            "CREATE OR REPLACE TEMP TABLE edges AS SELECT page_id AS page, user, count(*) AS edits FROM edits GROUP BY "
                + "ALL"
        );
        const string Peel = """
            DELETE FROM edges WHERE page IN (SELECT page FROM edges GROUP BY page HAVING count(*) < 2)
                OR user IN (SELECT user FROM edges GROUP BY user HAVING count(*) < 2)
            """;
        for (long dropped = 1; dropped > 0;)
        {
            dropped = Run(duck, Peel);
        }

        return Run(duck, "SELECT count(*) FROM ties");
    }

    private static long Run(DuckDBConnection duck, string sql)
    {
        using DuckDBCommand command = duck.CreateCommand();
        command.CommandText = sql;
        return sql.StartsWith("SELECT", StringComparison.Ordinal)
            ? (long)command.ExecuteScalar()!
            : command.ExecuteNonQuery();
    }

    /// <summary>
    /// Every page and editor has an edit, and the other edits are heavy-tailed. Half the editors are addresses.
    /// </summary>
    private static void Write(TextWriter writer)
    {
        const int Pages = 1_000_000;
        const int Editors = 2_000_000;
        Random random = new(1);
        int Skewed(int limit) => (int)(limit * Math.Pow(random.NextDouble(), 3));
        writer.Write("page_id,title,namespace,revision_id,timestamp,user\n");
        for (int edit = 0; edit < 10_000_000; edit++)
        {
            int page = 1 + (edit % 10 == 0 ? edit / 10 : Skewed(Pages));
            int editor = edit % 5 == 1 ? edit / 5 : Skewed(Editors);
            DateTime time = new DateTime(2005, 1, 1).AddSeconds(edit * 37.0);
            string name =
                editor % 2 == 0 ? $"10.{editor >> 16}.{editor >> 8 & 255}.{editor & 255}" : $"Account {editor}";
            writer.Write($"{page},Article number {page},0,{edit + 1},{time:s}Z,{name}\n");
        }
    }
}
