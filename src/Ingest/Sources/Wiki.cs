namespace MbiSbm.Ingest;

/// <summary>A wiki and its addresses.</summary>
/// <param name="Name">A Wikipedia's language code, or any name for another wiki.</param>
/// <param name="Api">Its api.php.</param>
/// <param name="Index">Its index.php.</param>
/// <param name="IsWikimedia">Whether its accounts are those of all Wikimedia wikis.</param>
public sealed record Wiki(string Name, Uri Api, Uri Index, bool IsWikimedia)
{
    public static bool IsOfWikimedia(Uri url) => WikimediaHosts.Include(url);

    internal bool IsCaseSensitive => $"{Name} {Api.Host}".Contains("wiktionary", StringComparison.Ordinal);

    /// <summary>The wiki's name in the analytics API and in Wikidata's sitelinks, such as ja.wikipedia.</summary>
    internal string Project => WikimediaHosts.Include(Api) ? Api.Host[..^".org".Length] : $"{Name}.wikipedia";

    /// <summary>The code of a Wikimedia wiki's language.</summary>
    internal string? Language =>
        WikimediaHosts.Include(Api) ? Api.Host.Split('.')[0]
        : !IsWikimedia ? null
        : Name.IndexOf("wik", StringComparison.Ordinal) is > 0 and int end ? Name[..end]
        : Name;

    /// <summary>The name that a Wikipedia's dumps have; null for another wiki.</summary>
    internal string? Database => Api.Host == $"{Name}.wikipedia.org" ? $"{Name.Replace('-', '_')}wiki" : null;

    /// <summary>The name of its folder among Wikimedia's dumps.</summary>
    internal string DumpName => Name.Contains("wik", StringComparison.Ordinal) ? Name : $"{Name.Replace('-', '_')}wiki";

    internal NamespaceNames Namespaces => NamespaceNames.Of(Language);

    /// <summary>What an account's name is unique within.</summary>
    internal string AccountScope => IsWikimedia ? "" : Name;

    /// <summary>What a title is appended to for a link; null if the wiki's address is unknown.</summary>
    internal string? PageAddress =>
        Index.Host.EndsWith(".invalid", StringComparison.Ordinal) ? null
        : WikimediaHosts.Include(Index) ? $"https://{Index.Host}/wiki/"
        : $"{Index}?title=";
}
