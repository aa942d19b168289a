using System.Net;
using System.Text.Json;

namespace MbiSbm.Ingest;

/// <summary>ip-api.com, the paper's service. Private and reserved addresses are never sent.</summary>
internal sealed class IpApi(Endpoints endpoints, IFetcher fetcher) : ILocator
{
    public int BatchSize => 100;

    /// <summary>With no requests left (X-Rl), the service wants a pause of X-Ttl seconds.</summary>
    public static TimeSpan? Pause(Reply reply) =>
        reply.Number("X-Rl") == 0 ? TimeSpan.FromSeconds(reply.Number("X-Ttl") ?? 60) : null;

    /// <summary>The answers by canonical address. A failed lookup is a null.</summary>
    public static Dictionary<string, Location?> Answers(JsonElement reply) =>
        reply
            .EnumerateArray()
            .Where(answer => Addresses.Canonical(answer.Text("query") ?? "") is not null)
            .GroupBy(answer => Addresses.Canonical(answer.Text("query")!)!)
            .ToDictionary(
                answers => answers.Key,
                answers =>
                    answers.First() is { } answer && answer.Text("status") == "success"
                        ? Location.Of(
                            answer.Text("countryCode"),
                            Place.Of(Degrees(answer.At("lat")), Degrees(answer.At("lon")))
                        )
                        : null
            );

    public async Task<Location?[]> LocateAsync(IPAddress[] addresses)
    {
        string[] sent = [.. addresses.Where(Addresses.IsPublic).Select(address => address.ToString())];
        Uri url = Request.With(new(endpoints.IpApi), ("fields", "status,message,query,countryCode,lat,lon"));
        Dictionary<string, Location?> answers =
            sent.Length == 0
                ? []
                : await fetcher.FetchAsync(new(url, Service.IpApi) { Body = JsonSerializer.Serialize(sent) }, reply =>
                    Answers(reply.Json()) is { } all && sent.All(all.ContainsKey) ? all : throw new FormatException()
                );
        return Array.ConvertAll(addresses, address => answers.GetValueOrDefault(address.ToString()));
    }

    public void Dispose() { }

    private static double? Degrees(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null;
}
