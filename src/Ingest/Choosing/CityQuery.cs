using System.Text.Json;
using static MbiSbm.Ingest.Wikidata;

namespace MbiSbm.Ingest;

/// <summary>
/// A country's cities in Wikidata. The country is resolved first, so that the query starts from known items. If it
/// times out all the same, it is split by the cities' own classes.
/// </summary>
internal sealed class CityQuery(Wikidata wikidata, PageChoice.Cities cities, Wiki wiki, Action<string> tell)
{
    /// <summary>Each costs a minute, and Wikidata bans a client that causes many.</summary>
    private const int MostTimeouts = 4;

    /// <summary>The most classes that fit in a URL.</summary>
    private const int MostClasses = 300;

    /// <summary>
    /// The countries that cities name where a realm has the code, in case Wikidata does not list them as its parts.
    /// </summary>
    private static readonly Dictionary<string, string> Heartlands = new()
    {
        ["NL"] = "Q55",
        ["DK"] = "Q35",
        ["NZ"] = "Q664",
        ["CN"] = "Q148",
    };

    private int _timeouts;

    public async Task<List<ChosenPage>> RunAsync()
    {
        string country = await CountryAsync();
        List<JsonElement> rows = await RowsAsync($"{country} ?city wdt:P17 ?country .");

        // The cities of a territory such as Puerto Rico name its sovereign as their country.
        rows = rows.Count > 0 ? rows : await RowsAsync($"{country} ?city wdt:P131+ ?country .");

        // A city can have several points and counts, and rows come in no fixed order.
        return
        [
            .. rows.Where(row => Value(row, "title") is not null)
                .GroupBy(row => Value(row, "title")!)
                .Select(city =>
                    (Title: city.Key, Rows: city, Population: city.Max(row => Number(Value(row, "population"))) ?? 0)
                )
                .Where(city => city.Population >= cities.MinPopulation)
                .OrderByDescending(city => city.Population)
                .ThenBy(city => city.Title, StringComparer.Ordinal)
                .Take(cities.Limit ?? int.MaxValue)
                .Select(city => new ChosenPage(null, city.Title, Place: FirstPoint(city.Rows))),
        ];
    }

    private static string Values(string variable, IEnumerable<string> items) =>
        $"VALUES ?{variable} {{ {string.Join(' ', items.Select(item => $"wd:{item}"))} }}";

    private static string[] Items(IEnumerable<JsonElement> rows, string variable) =>
        [
            .. rows.Select(row => Value(row, variable)?.Split('/')[^1] ?? "")
                .Where(item => Item().IsMatch(item))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>
    /// The pattern for ?country: the item with the code, and its constituent countries that have no code of their own.
    /// </summary>
    private async Task<string> CountryAsync()
    {
        if (Item().IsMatch(cities.Country))
        {
            return Values("country", [cities.Country]);
        }

        List<JsonElement> rows = await wikidata.SelectAsync(
            $$"""
            SELECT DISTINCT ?country WHERE {
              { ?country wdt:P297 "{{cities.Country}}" } UNION {
                ?realm wdt:P297 "{{cities.Country}}" ; wdt:P527|wdt:P150 ?country .
                ?country wdt:P31/wdt:P279* wd:Q6256 .
                FILTER NOT EXISTS { ?country wdt:P297 ?code }
              }
            }
            """
        );
        string[] items =
            [.. Items(rows, "country").Union(Heartlands.TryGetValue(cities.Country, out string? known) ? [known] : [])];
        return items.Length > 0 ? Values("country", items) : $"?country wdt:P297 \"{cities.Country}\" .";
    }

    private async Task<List<JsonElement>> RowsAsync(string place)
    {
        if (await TryAsync($"{place} {Values("class", cities.Classes)} ?city wdt:P31/wdt:P279* ?class .") is { } all)
        {
            return all;
        }

        string[] classes = Items(
            await wikidata.SelectAsync(
                $"SELECT DISTINCT ?kind WHERE {{ {Values("class", cities.Classes)} ?kind wdt:P279* ?class }}"
            ),
            "kind"
        );
        Queue<string[]> parts = new(classes.Union(cities.Classes).Chunk(MostClasses));
        List<JsonElement> rows = [];
        while (parts.TryDequeue(out string[]? part))
        {
            List<JsonElement>? found = await TryAsync(
                $"{place} {Values("kind", part)} ?city wdt:P31 ?kind .",
                isLast: part.Length == 1
            );
            rows.AddRange(found ?? []);
            foreach (string[] half in found is null ? part.Chunk((part.Length + 1) / 2) : [])
            {
                parts.Enqueue(half);
            }
        }

        return rows;
    }

    /// <summary>Null after a timeout, if a smaller query may still be tried.</summary>
    private async Task<List<JsonElement>?> TryAsync(string pattern, bool isLast = false)
    {
        try
        {
            return await wikidata.SelectAsync(
                $$"""
                SELECT DISTINCT ?title ?point ?population WHERE {
                  {{pattern}}
                  ?article schema:about ?city ; schema:isPartOf <https://{{wiki.Project}}.org/> ; schema:name ?title .
                  OPTIONAL { ?city wdt:P625 ?point }
                  OPTIONAL { ?city wdt:P1082 ?population }
                  {{(cities.MinPopulation > 0 ? $"FILTER(?population >= {cities.MinPopulation})" : "")}}
                }
                """,
                mayBeTooLarge: true
            );
        }
        catch (FetchException error) when (error.IsTooLarge)
        {
            if (isLast || ++_timeouts == MostTimeouts)
            {
                throw new FetchException(
                    $"Wikidata times out on the cities of {cities.Country}, even in parts. Take them from an article "
                        + "that lists them, with `list_page`.",
                    cause: error
                );
            }

            tell($"Wikidata timed out on the cities of {cities.Country}, so they are asked for in parts");
            return null;
        }
    }
}
