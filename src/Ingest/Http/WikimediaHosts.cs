namespace MbiSbm.Ingest;

/// <summary>The hosts that Wikimedia's policies cover.</summary>
internal static class WikimediaHosts
{
    private static readonly string[] Projects =
    [
        "wikipedia",
        "wikimedia",
        "wikidata",
        "wiktionary",
        "wikibooks",
        "wikinews",
        "wikiquote",
        "wikisource",
        "wikiversity",
        "wikivoyage",
        "wikifunctions",
        "mediawiki",
    ];

    public static bool Include(Uri url) =>
        url.Host.Split('.') is [.., string project, "org"] && Projects.Contains(project);
}
