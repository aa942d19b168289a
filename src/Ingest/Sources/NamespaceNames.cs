using System.Collections.Concurrent;
using System.Globalization;

namespace MbiSbm.Ingest;

/// <summary>
/// The names and aliases of a wiki's namespaces: its own, its language's, and the English ones that hold on every wiki.
/// A wiki that is not Wikimedia's is given those of all the Wikipedias.
/// </summary>
internal sealed class NamespaceNames
{
    private static readonly ConcurrentDictionary<string, NamespaceNames> ByDatabase = [];

    private static readonly Dictionary<string, string> ByLanguage = Input
        .BuiltIn.Lines(typeof(NamespaceNames), "namespaces.txt")
        .Select(line => line.Split('\t', 2))
        .ToDictionary(row => row[0], row => row[1]);

    private readonly Dictionary<string, int> _numbers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, string> _names = [];

    private NamespaceNames(WikimediaWiki? wiki)
    {
        WikimediaWiki model = wiki ?? WikimediaWiki.Named("en")!;
        string[] own = [model.Namespaces, ByLanguage.GetValueOrDefault(model.Language, "")];

        // The first name of a namespace is its own. A wiki's list has only aliases for most of MediaWiki's.
        foreach (
            (int number, string name) in Entries([own[1], ByLanguage["en"]]).Where(one => one.Number is < 4 or > 5)
        )
        {
            _names.TryAdd(number, name);
        }

        IEnumerable<string> others = WikimediaWiki.Wikipedias.Select(one => one.Namespaces).Concat(ByLanguage.Values);
        foreach ((int number, string name) in Entries([.. own, ByLanguage["en"]]))
        {
            _names.TryAdd(number, name);
            if (wiki is not null || !IsShortcut(name))
            {
                _numbers.TryAdd(name, number);
            }
        }

        foreach ((int number, string name) in Entries(wiki is null ? others : []).Where(one => !IsShortcut(one.Name)))
        {
            _numbers.TryAdd(name, number);
        }
    }

    public static NamespaceNames Of(WikimediaWiki? wiki) => ByDatabase.GetOrAdd(wiki?.Database ?? "", _ => new(wiki));

    /// <summary>The namespace that a title's prefix names, or null. "Re:Zero" has none.</summary>
    public int? Prefix(string title) =>
        title.IndexOf(':') is > 0 and int colon && _numbers.TryGetValue(title[..colon].TrimEnd(), out int number)
            ? number
            : null;

    /// <summary>For a source that gives no namespace. A page that is known by its id alone may be in any.</summary>
    public int? Guess(string title) =>
        title is ['#', ..] ? null : Prefix(title) ?? (Titles.IsPersonal(title, null) ? 2 : 0);

    /// <summary>For sources that keep the namespace apart from the title.</summary>
    public string Prefixed(int? space, string title) =>
        space is null or 0 ? title : $"{_names.GetValueOrDefault(space.Value) ?? $"Namespace {space}"}:{title}";

    /// <summary>One wiki's "P:" or "CAT:" is the start of an article's title on another.</summary>
    private static bool IsShortcut(string name) =>
        name.Length <= 3 && name != "WP" && name.All(char.IsAsciiLetterUpper);

    private static IEnumerable<(int Number, string Name)> Entries(IEnumerable<string> lists) =>
        lists
            .SelectMany(list => list.Split('\t', StringSplitOptions.RemoveEmptyEntries))
            .Select(entry => entry.Split('=', 2))
            .Select(entry => (int.Parse(entry[0], CultureInfo.InvariantCulture), entry[1]));
}
