namespace MbiSbm.Ingest;

/// <summary>All that a recipe asks of the ingest stage.</summary>
public sealed record IngestPlan(IReadOnlyList<Source> Sources, Window Window)
{
    public GeolocationPlan? Geolocation { get; init; }

    public Endpoints Endpoints { get; init; } = new();

    /// <summary>They may name people, so no manifest records them.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Exclusions Exclusions { get; init; } = new([], []);

    /// <summary>Whether accounts become users, so that it is worth asking a live wiki which are bots.</summary>
    public bool KeepsAccounts { get; init; }
}

/// <summary>The addresses of the services other than the wikis.</summary>
public sealed record Endpoints
{
    public string Analytics { get; init; } = "https://wikimedia.org/api/rest_v1/metrics";

    public string Sparql { get; init; } = "https://query.wikidata.org/sparql";

    public string Dumps { get; init; } = "https://dumps.wikimedia.org";

    public string DbIp { get; init; } = "https://download.db-ip.com/free/dbip-city-lite-{month}.mmdb.gz";

    public string IpApi { get; init; } = "http://ip-api.com/batch";
}
