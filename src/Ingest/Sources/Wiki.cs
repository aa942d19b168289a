using System.Text.Json.Serialization;

namespace MbiSbm.Ingest;

/// <summary>A wiki and its addresses.</summary>
/// <param name="Name">A Wikipedia's language code, or any name for another wiki.</param>
/// <param name="Api">Its api.php.</param>
/// <param name="Index">Its index.php.</param>
/// <param name="IsWikimedia">Whether its accounts are those that Wikimedia's wikis share.</param>
public sealed record Wiki(string Name, Uri Api, Uri Index, bool IsWikimedia)
{
    /// <summary>
    /// Files from a wiki that is known only by name have no address. This host is reserved to say so.
    /// </summary>
    private const string Nowhere = "wiki.invalid";

    [JsonIgnore]
    public bool HasAddress => Api.Host != Nowhere;

    internal bool IsCaseSensitive =>
        !Site?.Capitalises ?? $"{Name} {Api.Host}".Contains("wiktionary", StringComparison.Ordinal);

    /// <summary>The wiki's name in the analytics API and in Wikidata's sitelinks, such as ja.wikipedia.</summary>
    internal string Project => Site?.Host[..^".org".Length] ?? $"{Name}.wikipedia";

    /// <summary>The code of a Wikimedia wiki's language.</summary>
    internal string? Language => Site?.Language;

    /// <summary>The name that a Wikimedia wiki's dumps have; null for another wiki.</summary>
    internal string? Database => Site?.Database;

    /// <summary>The name of its folder among the dumps.</summary>
    internal string DumpName =>
        Database ?? (Name.Contains("wik", StringComparison.Ordinal) ? Name : $"{Name.Replace('-', '_')}wiki");

    internal NamespaceNames Namespaces => NamespaceNames.Of(Site);

    /// <summary>What an account's name is unique within.</summary>
    internal string AccountScope => IsWikimedia ? "" : Name;

    /// <summary>What a title is appended to for a link; null if the wiki's address is unknown.</summary>
    internal string? PageAddress =>
        !HasAddress ? null
        : WikimediaHosts.Include(Index) ? $"https://{Index.Host}/wiki/"
        : $"{Index}?title=";

    /// <summary>The wiki of Wikimedia that this is, or that it is a mirror of.</summary>
    private WikimediaWiki? Site { get; } =
        WikimediaWiki.At(Api) ?? (IsWikimedia ? WikimediaWiki.Named(Name.ToLowerInvariant()) : null);

    public static bool IsOfWikimedia(Uri url) => WikimediaHosts.Include(url);

    /// <summary>The one place that decides which wiki a name and its addresses mean.</summary>
    /// <param name="name">What a recipe calls it.</param>
    /// <param name="api">Its api.php, if that is given.</param>
    /// <param name="index">Its index.php, if that is given.</param>
    /// <param name="isAsked">
    /// Whether it is read from a server, so that an unknown code must be a new Wikipedia's.
    /// </param>
    public static Wiki Of(string name, Uri? api = null, Uri? index = null, bool isAsked = false)
    {
        string code = name.ToLowerInvariant();
        WikimediaWiki? named = WikimediaWiki.Named(code);
        api ??= index is null ? null : new(index, "api.php");
        if (api is null)
        {
            bool isCode = WikimediaWiki.IsLanguageCode(code);
            string? host = named?.Host ?? (isCode && isAsked ? $"{code}.wikipedia.org" : null);
            api = new(host is null ? $"https://{Nowhere}/" : $"https://{host}/w/api.php");
            name = isCode ? code : name;
        }

        // Beside another address, "nl" and "nlwiki" are mirrors of a Wikipedia, but "new" or "meta" is just a name.
        bool isMirror = code.Length == 2 || code == named?.Database || (api.IsLoopback && code.Length > 3);
        WikimediaWiki? site = WikimediaWiki.At(api) ?? (isMirror ? named : null);
        return new(name, api, index ?? new(api, "index.php"), site?.SharesAccounts == true);
    }

    /// <summary>Whether a file's word for its wiki, such as enwiki, en or en.wikipedia.org, means this one.</summary>
    internal bool IsCalled(string word) =>
        word == Name
        || word == DumpName
        || word == Api.Host
        || (Site is not null && WikimediaWiki.Named(word.ToLowerInvariant()) == Site);
}
