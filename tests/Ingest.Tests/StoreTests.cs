using Dapper;

namespace MbiSbm.Ingest.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly Edit[] Edits = History.Generate(200);

    private readonly Bench _bench = new();

    private string Path => _bench.Files["store.sqlite"];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Ingesting_twice_changes_no_byte()
    {
        var source = Bench.From(Table("a.csv", Edits));
        _bench.Ingest(source);
        var before = File.ReadAllBytes(Path);

        _bench.Clock.Advance(TimeSpan.FromDays(1));
        _bench.Ingest(source);

        Assert.Equal(before, File.ReadAllBytes(Path));
    }

    [Fact]
    public void Without_room_for_a_rebuild_an_erasure_waits_and_the_next_run_finishes_it()
    {
        var source = Bench.From(Table("a.csv", Edits));
        _bench.Ingest(source);
        var record = IngestContext.ErasureRecordIn(_bench.Files["scratch"]);
        using (Store store = new(Path) { FreeBytes = _ => new FileInfo(Path).Length })
        {
            var error = Assert.Throws<IOException>(() => Eraser.Erase(store, ["Account 0"], [1], record));
            Assert.StartsWith("Rebuilding the store needs about", error.Message);
        }

        Assert.Equal(Edits.Count(edit => edit.User != "Account 0"), _bench.Ingest(source).Revisions);
    }

    [Fact]
    public void A_dataset_depends_on_neither_the_order_of_files_nor_what_else_is_stored()
    {
        using Bench fresh = new();
        var (early, late) = (
            Table("early.csv", Edits[..120]),
            _bench.Files.Write("late.xml", History.Xml(Edits[80..]))
        );
        _bench.Ingest(Bench.From(Table("other.csv", History.Generate(50, seed: 2))));

        var dataset = _bench.Ingest(Bench.From(late, early));

        Assert.Equal((200, 40), (dataset.Revisions, dataset.Skipped["rows that repeat a revision"]));
        Assert.Equal(fresh.Ingest(Bench.From(Table("all.csv", Edits))).Result.Digest, dataset.Result.Digest);
    }

    /// <summary>It counts the instructions of SQLite's machine, which no other load changes.</summary>
    [Fact]
    public async Task The_work_of_a_changed_file_of_pruning_and_of_erasing_grows_as_the_rows_do()
    {
        async Task<double> Work(int rows)
        {
            using Bench bench = new();
            using Store store = new(bench.Files["store.sqlite"]);
            var (edits, work) = (History.Generate(rows, pagesEach: rows / 10, usersEach: 200), 0);
            SQLitePCL.raw.sqlite3_progress_handler(store.Sql.Handle, 100, _ => 0 * work++, null);
            IngestContext context = new(store, bench.Web, bench.Clock, bench.Files["cache"], bench.Files["scratch"]);
            foreach (var version in (Edit[][])[edits[..^10], edits[10..]])
            {
                var source = Bench.From(bench.Files.Write("a.csv", TableForms.Text(History.Table(version))));
                var result = await new Ingestion(new([source], default), context, Hashes.OfFile).RunAsync();
                Pruner.Prune(store, [result.Dataset.Scope]);
            }

            Assert.Equal(1, Eraser.Erase(store, ["Account 0"], new byte[16], bench.Files["erased.json"]).Editors);
            return work;
        }

        Assert.InRange(await Work(4000) / await Work(1000), 3, 5);
    }

    [Fact]
    public void A_page_known_by_title_joins_the_page_with_that_title_and_an_id()
    {
        var titled = _bench.Files.Write(
            "titled.csv",
            TableForms.Clean([.. History.Table(Edits[100..]).Select(row => row[1..])])
        );
        Assert.Equal(12, _bench.Ingest(Bench.From(titled, Table("ids.csv", Edits[..120]))).Pages.Count);
    }

    [Fact]
    public void Both_ends_of_the_window_are_included()
    {
        long At(int edit) => new DateTimeOffset(Edits[edit].Time).ToUnixTimeSeconds();
        Assert.Equal(11, _bench.Ingest(Bench.From(Table("a.csv", Edits)), new(At(10), At(20))).Revisions);
    }

    [Fact]
    public void A_later_step_migrates_a_store_and_an_older_program_refuses_it()
    {
        _bench.Ingest(Bench.From(Table("a.csv", Edits)));
        using (Store store = new(Path))
        {
            Assert.ThrowsAny<Exception>(() =>
                Migrations.Apply(store.Sql, [.. Migrations.Steps, "DROP TABLE revisions; NONSENSE"])
            );
            Migrations.Apply(store.Sql, [.. Migrations.Steps, "ALTER TABLE revisions ADD size INTEGER"]);
            Assert.Equal(200, store.Sql.ExecuteScalar<int>("SELECT count(*) FROM revisions WHERE size IS NULL"));
        }

        Assert.Contains("a newer mbisbm", Assert.Throws<InvalidDataException>(() => new Store(Path)).Message);
    }

    [Fact]
    public void A_file_that_is_no_store_is_left_alone()
    {
        _bench.Files.Write("store.sqlite", new string('x', 5000));
        Assert.Contains("damaged", Assert.Throws<InvalidDataException>(() => new Store(Path)).Message);
        Assert.Equal(5000, new FileInfo(Path).Length);
    }

    [Fact]
    public void Gaps_are_exactly_the_times_never_fetched()
    {
        using Store store = new(":memory:");
        Coverage coverage = new(store, 1);
        for (var page = 0; page < 30; page++)
        {
            Random random = new(page);
            HashSet<long> fetched = [];
            for (var round = 0; round < 6; round++)
            {
                var (first, length) = (random.Next(60), random.Next(1, 15));
                var gaps = coverage.Gaps(page, first, first + length - 1);
                Assert.Equal(
                    Enumerable.Range(first, length).Where(time => fetched.Add(time)),
                    gaps.SelectMany(gap => Enumerable.Range((int)gap.First, (int)(gap.Last - gap.First + 1)))
                );
                gaps.ForEach(gap => coverage.Record(page, gap));
            }
        }
    }

    private string Table(string name, Edit[] edits) => _bench.Files.Write(name, TableForms.Clean(History.Table(edits)));
}
