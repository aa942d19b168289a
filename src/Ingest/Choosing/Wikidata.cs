using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>
/// Queries to Wikidata, in plain SPARQL with declared prefixes so that its successor service takes them too.
/// </summary>
internal sealed partial class Wikidata(Endpoints endpoints, IFetcher fetcher)
{
    private const string Prefixes = """
        PREFIX wd: <http://www.wikidata.org/entity/>
        PREFIX wdt: <http://www.wikidata.org/prop/direct/>
        PREFIX schema: <http://schema.org/>

        """;

    /// <summary>WKT puts the longitude first. A point on another globe starts with that globe's address.</summary>
    public static Place? Point(string? wkt) =>
        EarthPoint().Match(wkt ?? "") is { Success: true } point
            ? Place.Of(Number(point.Groups[2].Value), Number(point.Groups[1].Value))
            : null;

    /// <summary>The places of pages, given the item of each page id.</summary>
    public async Task<Dictionary<long, Place>> PlacesAsync(Dictionary<long, string> items)
    {
        List<JsonElement> rows = [];
        foreach (string[] batch in items.Values.Where(item => Item().IsMatch(item)).Distinct().Chunk(200))
        {
            string values = string.Join(' ', batch.Select(item => $"wd:{item}"));
            rows.AddRange(
                await SelectAsync($"SELECT ?item ?point WHERE {{ VALUES ?item {{ {values} }} ?item wdt:P625 ?point }}")
            );
        }

        ILookup<string?, JsonElement> byItem = rows.ToLookup(row => Value(row, "item")?.Split('/')[^1]);
        return items
            .Where(page => FirstPoint(byItem[page.Value]) is not null)
            .ToDictionary(page => page.Key, page => FirstPoint(byItem[page.Value])!);
    }

    [GeneratedRegex(@"^Q[0-9]+\z")]
    public static partial Regex Item();

    public static Place? FirstPoint(IEnumerable<JsonElement> rows) =>
        rows.Select(row => Point(Value(row, "point")))
            .OfType<Place>()
            .MinBy(place => (place.Latitude, place.Longitude));

    public static string? Value(JsonElement row, string variable) => row.At(variable).Text("value");

    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex(@"^(?:Point|POINT)\s*\((\S+) (\S+)\)$")]
    private static partial Regex EarthPoint();

    /// <param name="query">The query, without prefixes.</param>
    /// <param name="mayBeTooLarge">Whether a timeout is thrown at once, for the caller to ask for less.</param>
    public Task<List<JsonElement>> SelectAsync(string query, bool mayBeTooLarge = false) =>
        fetcher.FetchAsync(
            new(Request.With(new(endpoints.Sparql), ("query", Prefixes + query)), Service.Wiki)
            {
                Accept = "application/sparql-results+json",

                // The service works on a query for up to 60 s.
                Patience = 2.5,
                MayBeTooLarge = mayBeTooLarge,
            },
            reply => reply.Json().GetProperty("results").GetProperty("bindings").Items().ToList()
        );
}
