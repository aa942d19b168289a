using System.Text.Json;
using Dapper;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>What a wiki did with a revision after it was stored.</summary>
internal enum Withdrawal
{
    EditorHidden,
    Deleted,
}

/// <summary>
/// Asks a wiki again about every stored revision, and erases what it now hides or has deleted. No public log lists a
/// suppression, so nothing short of this finds one. What was erased before and is shown again comes back.
/// </summary>
internal sealed class Recheck(Wiki wiki, IngestContext context)
{
    /// <summary>A wiki seldom withdraws this share of the edits, but an old copy of it soon lacks so many.</summary>
    private const double Unusual = 0.25;

    private const string Stored =
        "FROM revisions r CROSS JOIN pages p ON p.id = r.page CROSS JOIN editors e ON e.id = r.editor "
        + "WHERE p.wiki = @Name AND r.id > 0";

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
        Store.CheckRoom();
        Progress done = await CompareAsync();
        Check(done);
        Dictionary<long, Withdrawal> before = Store.Erasures.WithdrawnFrom(wiki.Name);
        List<Revision> back = [];
        foreach (long[] ids in before.Keys.Order().Chunk(ActionApi.Batch))
        {
            IEnumerable<Revision> shown = (await ShownAsync(ids)).Values;
            back.AddRange(shown.Where(one => before[one.Id] == Withdrawal.Deleted || one.Editor != Editor.Hidden));
        }

        foreach (Revision nameless in back.Where(one => one.Editor == Editor.Hidden))
        {
            done.Found[nameless.Id] = Withdrawal.EditorHidden;
        }

        long[] restored = [.. back.Select(one => one.Id)];
        LiveHistories.Reopen(Store, wiki.Name, restored, [.. back.Select(one => one.Page.Id ?? 0).Distinct()]);
        Eraser.Withdraw(Store, wiki.Name, done.Found, restored, context.ErasureRecord);
        Store.DropNote(Note);
        int deleted = done.Found.Values.Count(how => how == Withdrawal.Deleted);
        context.Tell(
            $"of {done.Asked.Of("revision")} of {wiki.Name}, the wiki now hides the editor of "
                + $"{done.Found.Count - deleted:N0} and has deleted {deleted:N0}"
                + (back.Count > 0 ? $"; it shows {back.Count.Of("erased revision")} again" : "")
        );
    }

    /// <summary>Throws unless the answers show the right wiki.</summary>
    private void Check(Progress done)
    {
        if (done.Asked > 0 && done.Lead <= 0)
        {
            throw Refusal(
                $"it does not know the {done.Asked.Of("stored revision")}, or has others under their ids, so it may "
                    + "not be the wiki that they came from. Nothing was erased. Check `wiki` and `api`."
            );
        }

        if (done.Found.Count > Unusual * done.Asked && !context.EraseMany)
        {
            throw Refusal(
                $"it lacks or hides {done.Found.Count:N0} of the {done.Asked.Of("stored revision")}, which is "
                    + "unusually many. Nothing was erased. If it is the wiki itself and no old copy, add --erase-many."
            );
        }
    }

    private InvalidDataException Refusal(string why)
    {
        Store.DropNote(Note);
        return new($"{wiki.Api}: {why}");
    }

    /// <summary>The store notes how far this has come, and for which address.</summary>
    private async Task<Progress> CompareAsync()
    {
        string api = wiki.Api.AbsoluteUri;
        Progress done = Store.Note<Progress>(Note) is { } begun && begun.Api == api ? begun : new() { Api = api };
        long all = Store.Sql.ExecuteScalar<long>($"SELECT count(DISTINCT r.id) {Stored}", new { wiki.Name });
        while (After(done) is [.., Row last] rows)
        {
            Dictionary<long, Revision> shown = await ShownAsync([.. rows.Select(row => row.Id).Distinct()]);
            foreach (Row row in rows)
            {
                Compare(row, shown.TryGetValue(row.Id, out Revision now) ? now : null, done);
            }

            done = done with { Page = last.Page, Id = last.Id, Asked = done.Asked + rows.Length };
            Store.SaveNote(Note, done);
            context.Progress($"Revisions of {wiki.Name} checked again", Math.Min(all, done.Asked), all);
        }

        return done;
    }

    private void Compare(Row stored, Revision? now, Progress done)
    {
        // A table's own numbering would have the wrong edits erased. Its times may be in another zone.
        if (Math.Abs(stored.Time - now?.Time ?? 0) > 86_400)
        {
            throw Refusal(
                $"its revision {stored.Id} is of another day than the stored one, so the source's ids are not this "
                    + "wiki's. Nothing was erased. Check `wiki` and `api`."
            );
        }

        if (now is not { Page: { } page, Editor: Editor editor })
        {
            done.Found[stored.Id] = Withdrawal.Deleted;
        }
        else if (editor == Editor.Hidden && stored.Editor != "")
        {
            done.Found[stored.Id] = Withdrawal.EditorHidden;
        }
        else
        {
            // Accounts are renamed and pages are moved, so either will do.
            bool isOfPage = stored.Key == $"#{page.Id}" || stored.Key == $":{page.Title}";
            bool isSame = (editor.Name == stored.Editor && editor != Editor.Hidden)
                || (isOfPage && stored.Time == now.Value.Time);
            done.Lead += isSame ? 1 : -1;
        }
    }

    private Row[] After(Progress done) =>
        [
            .. Store
                .Sql.Query<(long Page, long Id, long? Time, string Editor, string Key)>(
                    $"""
                    SELECT r.page, r.id, min(r.time), max(e.name), p.key {Stored} AND (r.page, r.id) > (@Page, @Id)
                    GROUP BY r.page, r.id ORDER BY r.page, r.id LIMIT {ActionApi.Batch}
                    """,
                    new { wiki.Name, done.Page, done.Id }
                )
                .Select(row => new Row(row.Page, row.Id, row.Time, row.Editor, row.Key)),
        ];

    /// <summary>
    /// Those of some revisions that the wiki shows. It calls a deleted one bad only to a reader who may not see deleted
    /// histories, and to an administrator says nothing of it, so only absence tells.
    /// </summary>
    private async Task<Dictionary<long, Revision>> ShownAsync(long[] ids)
    {
        IEnumerable<Revision> Read(JsonElement reply) => RevisionsReply.Revisions(reply);
        List<Revision> shown = await _api.ListAsync(
            [("prop", "revisions"), ("revids", string.Join('|', ids)), ("rvprop", "ids|timestamp|user")],
            Read
        );
        return shown.IntersectBy(ids, one => one.Id).ToDictionary(one => one.Id);
    }

    /// <summary>A stored revision. A hidden editor's name is empty. The key is that of its page.</summary>
    private sealed record Row(long Page, long Id, long? Time, string Editor, string Key);

    /// <summary>The last revision that was asked about, and what the answers were.</summary>
    private sealed record Progress
    {
        public string? Api { get; init; }

        public long Page { get; init; }

        public long Id { get; init; }

        public long Asked { get; init; }

        /// <summary>How many more of the revisions that the wiki shows are the stored ones than are not.</summary>
        public long Lead { get; set; }

        public Dictionary<long, Withdrawal> Found { get; init; } = [];
    }
}
