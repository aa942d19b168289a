using System.Text.Json;

namespace MbiSbm.Ingest;

/// <summary>Finds the page that each title leads to, through normalisation, script variants and redirects.</summary>
internal static class TitleResolver
{
    /// <summary>Fifty titles in CJK scripts can pass the 8 kB that servers allow a URL.</summary>
    private const int LongestQuery = 6000;

    /// <summary>A title maps to null if it is missing, invalid or on another wiki.</summary>
    public static async Task<Dictionary<string, WikiPage?>> ResolveAsync(
        string[] titles,
        ActionApi api,
        bool followsRedirects = true
    )
    {
        Dictionary<string, WikiPage?> resolved = titles.ToDictionary(title => title, _ => (WikiPage?)null);
        foreach (string[] batch in titles.Where(title => !title.Contains('|')).Chunk(ActionApi.Batch).SelectMany(Short))
        {
            List<JsonElement> replies = await api.ListAsync<JsonElement>(
                [
                    ("titles", string.Join('|', batch)),
                    ("converttitles", "1"),
                    .. followsRedirects ? ((string, string)[])[("redirects", "1")] : [],
                ],
                reply => [reply.At("query")]
            );
            ILookup<string?, string?> steps = replies
                .SelectMany(query =>
                    ((string[])["normalized", "converted", "redirects"]).SelectMany(kind => query.At(kind).Items())
                )
                .ToLookup(step => step.Text("from"), step => step.Text("to"));
            ILookup<string?, WikiPage> pages = replies
                .SelectMany(query => query.At("pages").Items())
                .Where(page => page.Integer("pageid") > 0)
                .ToLookup(
                    page => page.Text("title"),
                    page => new WikiPage(page.Integer("pageid"), page.Text("title")!, (int?)page.Integer("ns"))
                );
            foreach (string title in batch)
            {
                string end = title;
                for (HashSet<string> seen = []; seen.Add(end) && steps[end].FirstOrDefault() is { } next;)
                {
                    end = next;
                }

                resolved[title] = pages[end].FirstOrDefault();
            }
        }

        return resolved;
    }

    private static IEnumerable<string[]> Short(string[] batch) =>
        batch.Length == 1 || Uri.EscapeDataString(string.Join('|', batch)).Length <= LongestQuery
            ? [batch]
            : batch.Chunk((batch.Length + 1) / 2).SelectMany(Short);
}
