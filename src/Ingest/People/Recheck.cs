using System.Text.Json;
using Dapper;

namespace MbiSbm.Ingest;

/// <summary>What a wiki did with a revision after it was stored.</summary>
internal enum Withdrawal
{
    EditorHidden,
    Deleted,
}

/// <summary>
/// Asks a wiki again about every stored revision, and erases what it now hides or has deleted. No public log lists a
/// suppression, so nothing short of this finds one. The store notes how far it has come.
/// </summary>
internal sealed class Recheck(Wiki wiki, IngestContext context)
{
    private const string Stored =
        "FROM revisions r CROSS JOIN pages p ON p.id = r.page WHERE p.wiki = @Name AND r.id > 0";

    private readonly ActionApi _api = new(wiki, new DirectFetcher(context));

    private Store Store => context.Store;

    private string Note => $"recheck:{wiki.Name}";

    /// <summary>A file's revisions without what the wiki has withdrawn since the file was made.</summary>
    public static IEnumerable<Revision> Without(Dictionary<long, Withdrawal> withdrawn, IEnumerable<Revision> all) =>
        withdrawn.Count == 0
            ? all
            : all.Where(one => !withdrawn.TryGetValue(one.Id, out Withdrawal how) || how != Withdrawal.Deleted)
                .Select(one => withdrawn.ContainsKey(one.Id) ? one with { Editor = Editor.Hidden } : one);

    public async Task RunAsync()
    {
        Progress done = Store.Note<Progress>(Note) ?? new(0, 0, 0, []);
        long all = Store.Sql.ExecuteScalar<long>($"SELECT count(DISTINCT r.id) {Stored}", new { wiki.Name });
        while (After(done) is [.., Row last] rows)
        {
            foreach ((long id, Withdrawal how) in await AskAsync(rows))
            {
                done.Found[id] = how;
            }

            done = new(last.Page, last.Id, done.Asked + rows.Length, done.Found);
            Store.SaveNote(Note, done);
            context.Progress($"Revisions of {wiki.Name} checked again", Math.Min(all, done.Asked), all);
        }

        Eraser.Withdraw(Store, wiki.Name, done.Found, context.ErasureRecord);
        Store.Sql.Execute("DELETE FROM notes WHERE key = @Note", new { Note });
        int deleted = done.Found.Values.Count(how => how == Withdrawal.Deleted);
        context.Tell(
            $"of {done.Asked:N0} revisions of {wiki.Name}, the wiki now hides the editor of "
                + $"{done.Found.Count - deleted:N0} and has deleted {deleted:N0}"
        );
    }

    private Row[] After(Progress done) =>
        [
            .. Store
                .Sql.Query<(long Page, long Id, long? Time, bool IsHidden)>(
                    $"""
                    SELECT r.page, r.id, min(r.time), min(r.kind IS {(int)EditorKind.Hidden})
                    {Stored} AND (r.page, r.id) > (@Page, @Id)
                    GROUP BY r.page, r.id ORDER BY r.page, r.id LIMIT {ActionApi.Batch}
                    """,
                    new { wiki.Name, done.Page, done.Id }
                )
                .Select(row => new Row(row.Page, row.Id, row.Time, row.IsHidden)),
        ];

    private Task<List<(long, Withdrawal)>> AskAsync(Row[] rows)
    {
        Dictionary<long, Row> byId = rows.DistinctBy(row => row.Id).ToDictionary(row => row.Id);
        IEnumerable<(long, Withdrawal)> Read(JsonElement reply)
        {
            foreach (Revision now in RevisionsReply.Revisions(reply))
            {
                // A table's own numbering would have the wrong edits erased. Its times may be in another zone.
                if (Math.Abs(byId[now.Id].Time - now.Time ?? 0) > 86_400)
                {
                    throw new InvalidDataException(
                        $"{wiki.Api}: its revision {now.Id} is of another day than the stored one, so the source's ids "
                            + "are not this wiki's. Nothing was erased. Check `wiki` and `api`."
                    );
                }

                if (now.Editor.Kind == EditorKind.Hidden && !byId[now.Id].IsHidden)
                {
                    yield return (now.Id, Withdrawal.EditorHidden);
                }
            }

            foreach (JsonElement gone in reply.At("query", "badrevids").Items())
            {
                yield return (byId[gone.Integer("revid") ?? 0].Id, Withdrawal.Deleted);
            }
        }

        return _api.ListAsync(
            [("prop", "revisions"), ("revids", string.Join('|', byId.Keys)), ("rvprop", "ids|timestamp|user")],
            Read
        );
    }

    private sealed record Row(long Page, long Id, long? Time, bool IsHidden);

    /// <summary>The last revision that was asked about, how many were, and those that are withdrawn.</summary>
    private sealed record Progress(long Page, long Id, long Asked, Dictionary<long, Withdrawal> Found);
}
