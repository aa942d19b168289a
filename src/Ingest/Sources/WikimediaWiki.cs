using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>One of Wikimedia's wikis, as its configuration has it. tools/wikimedia.php makes the table.</summary>
/// <param name="Database">Its name in the dumps, such as be_x_oldwiki.</param>
/// <param name="Host">Its server.</param>
/// <param name="Language">MediaWiki's code for its language.</param>
/// <param name="SharesAccounts">Whether an account here is the same person on the other wikis that do.</param>
/// <param name="Capitalises">Whether a title's first letter becomes a capital.</param>
/// <param name="Namespaces">Its own names for namespaces, as "number=name" between tabs.</param>
internal sealed partial record WikimediaWiki(
    string Database,
    string Host,
    string Language,
    bool SharesAccounts,
    bool Capitalises,
    string Namespaces
)
{
    private static readonly WikimediaWiki[] Listed =
    [
        .. BuiltIn
            .Lines(typeof(WikimediaWiki), "wikis.txt")
            .Select(line => line.Split('\t', 6))
            .Select(row => new WikimediaWiki(row[0], row[1], row[2], row[3] == "1", row[4] == "1", row[5])),
    ];

    /// <summary>A wiki's own host comes before the ones that only lead to it, such as nb.wikipedia.org.</summary>
    private static readonly Dictionary<string, WikimediaWiki> ByName = Listed
        .SelectMany(wiki => (string[])[wiki.Database, wiki.Host], (wiki, name) => (name, wiki))
        .Concat(Listed.SelectMany(wiki => wiki.OtherHosts(), (wiki, name) => (name, wiki)))
        .DistinctBy(entry => entry.name)
        .ToDictionary();

    public static IEnumerable<WikimediaWiki> Wikipedias => Listed.Where(wiki => wiki.Family == "wikipedia");

    private string Family => Host.Split('.')[^2];

    /// <summary>
    /// The wiki that a database's name, a host, a Wikipedia's code or a name such as "commons" means.
    /// </summary>
    public static WikimediaWiki? Named(string name) =>
        ByName.GetValueOrDefault(name)
        ?? ByName.GetValueOrDefault($"{name}.org")
        ?? ByName.GetValueOrDefault(
            IsLanguageCode(name) ? $"{name}.wikipedia.org"
            : SisterProject().IsMatch(name) ? $"{name}wiki"
            : ""
        );

    /// <summary>A language's wiki that is newer than the table is taken to be like the others of its family.</summary>
    public static WikimediaWiki? At(Uri address) =>
        !WikimediaHosts.Include(address) ? null
        : ByName.GetValueOrDefault(address.Host.Replace(".m.", ".", StringComparison.Ordinal)) is { } known ? known
        : address.Host.Split('.') is [string code, string family, _] && IsLanguageCode(code)
            ? new(
                code.Replace('-', '_') + (family == "wikipedia" ? "wiki" : family),
                address.Host,
                code,
                SharesAccounts: true,
                Capitalises: family != "wiktionary",
                $"4={char.ToUpperInvariant(family[0])}{family[1..]}"
            )
        : null;

    public static bool IsLanguageCode(string name) => LanguageCode().IsMatch(name);

    [GeneratedRegex(@"^([a-z]{2,3}(-[a-z]{1,12}){0,2}|simple)\z")]
    private static partial Regex LanguageCode();

    [GeneratedRegex(@"^(commons|incubator|mediawiki|meta|species|wikidata|wikifunctions)\z")]
    private static partial Regex SisterProject();

    private IEnumerable<string> OtherHosts() =>
        Host.StartsWith("www.", StringComparison.Ordinal) ? [Host[4..]]
        : Family == "wikimedia" || !IsLanguageCode(Host.Split('.')[0]) ? []
        : [$"{Language}.{Family}.org", $"{Database.Split("wik")[0].Replace('_', '-')}.{Family}.org"];
}
