using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>
/// Pages' categories from the Action API, without the hidden ones. A page is asked about once, or again with
/// --reselect.
/// </summary>
internal sealed class PageCategories(Wiki wiki, IngestContext context)
{
    public const string Prefix = "categories:";

    private readonly ActionApi _api = new(wiki, new DirectFetcher(context));

    /// <summary>Asks about those that the store lacks. Each batch is stored as it comes.</summary>
    public async Task FetchAsync(IReadOnlyList<string> pages)
    {
        string[] missing = [.. pages.Where(page => context.Reselect || Stored(page) is null)];
        int done = 0;
        foreach (
            string[] batch in missing.GroupBy(page => page[0] == '#').SelectMany(alike => alike.Chunk(ActionApi.Batch))
        )
        {
            bool byId = batch[0][0] == '#';
            (string, string)[] query =
            [
                ("prop", "categories"),
                ("clshow", "!hidden"),
                ("cllimit", "max"),
                (byId ? "pageids" : "titles", string.Join('|', batch.Select(page => byId ? page[1..] : page))),
            ];
            ILookup<string, string> found = (await _api.ListAsync(query, reply => Categories(reply, byId))).ToLookup(
                one => one.Page,
                one => one.Category
            );
            using SqliteTransaction transaction = context.Store.Sql.BeginTransaction();
            foreach (string page in batch)
            {
                context.Store.SaveNote(NoteOf(wiki.Name, page), found[page].Distinct().Order(StringComparer.Ordinal));
            }

            transaction.Commit();
            context.Progress($"Categories of {wiki.Name}", done += batch.Length, missing.Length);
        }
    }

    public static string NoteOf(string wiki, string page) => $"{Prefix}{wiki}:{page}";

    /// <summary>What the store has for some pages.</summary>
    public PageFacts Of(IEnumerable<string> pages) =>
        new([
            .. pages.Select(page => new PageFact(page)
            {
                Features = (Stored(page) ?? []).ToDictionary(name => $"category: {name}", _ => 1.0),
            }),
        ]);

    private static IEnumerable<(string Page, string Category)> Categories(JsonElement reply, bool byId)
    {
        ILookup<string?, string?> asked = reply
            .At("query", "normalized")
            .Items()
            .ToLookup(one => one.Text("to"), one => one.Text("from"));
        return from page in reply.At("query", "pages").Items()
               from name in byId ? [$"#{page.Integer("pageid")}"] : asked[page.Text("title")].Append(page.Text("title"))
               from category in page.At("categories").Items()
               select (name ?? "", (category.Text("title") ?? throw new FormatException()).Split(':', 2)[^1]);
    }

    private string[]? Stored(string page) => context.Store.Note<string[]>(NoteOf(wiki.Name, page));
}
