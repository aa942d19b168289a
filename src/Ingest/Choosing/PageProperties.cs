using System.Text.Json;

namespace MbiSbm.Ingest;

/// <summary>What the Action API knows about where pages are.</summary>
internal static class PageProperties
{
    /// <summary>GeoData's primary coordinates. Its limit is for the whole request, and only 10 by default.</summary>
    public static Task<Dictionary<long, Place>> CoordinatesAsync(List<ChosenPage> pages, ActionApi api) =>
        AskAsync(pages, api, [("prop", "coordinates"), ("colimit", "max")], page =>
            page.At("coordinates")
                .Items()
                .Where(point => point.Text("globe") is null or "earth")
                .Select(point => Place.Of(point.GetProperty("lat").GetDouble(), point.GetProperty("lon").GetDouble()))
                .FirstOrDefault()
        );

    public static Task<Dictionary<long, string>> ItemsAsync(List<ChosenPage> pages, ActionApi api) =>
        AskAsync(pages, api, [("prop", "pageprops"), ("ppprop", "wikibase_item")], page =>
            page.At("pageprops").Text("wikibase_item")
        );

    private static async Task<Dictionary<long, T>> AskAsync<T>(
        List<ChosenPage> pages,
        ActionApi api,
        (string, string)[] query,
        Func<JsonElement, T?> read
    )
        where T : class
    {
        Dictionary<long, T> values = [];
        foreach (ChosenPage[] batch in pages.Chunk(ActionApi.Batch))
        {
            foreach (
                (long? id, T? value) in await api.ListAsync(
                    [.. query, ("pageids", string.Join('|', batch.Select(page => page.Id)))],
                    reply => reply.At("query", "pages").Items().Select(page => (page.Integer("pageid"), read(page)))
                )
            )
            {
                if (id is not null && value is not null)
                {
                    values[id.Value] = value;
                }
            }
        }

        return values;
    }
}
