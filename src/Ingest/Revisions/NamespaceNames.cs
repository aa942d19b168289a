using System.Collections.Concurrent;
using System.Globalization;

namespace MbiSbm.Ingest;

/// <summary>
/// The names and aliases of a Wikipedia's namespaces. English names hold on every wiki. A wiki whose language is
/// unknown is given those of all languages.
/// </summary>
internal sealed class NamespaceNames
{
    private static readonly ConcurrentDictionary<string, NamespaceNames> ByLanguage = [];

    private readonly Dictionary<string, int> _numbers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, string> _names = [];

    /// <summary>
    /// A line has a language and its "number=name" entries; a namespace's own name comes before its aliases.
    /// </summary>
    private NamespaceNames(string language)
    {
        string[] lines = Input.BuiltIn.Lines(typeof(NamespaceNames), "namespaces.txt");
        string? Line(string code) => Array.Find(lines, line => line.StartsWith($"{code}\t", StringComparison.Ordinal));
        string canonical = Line("*")!;
        foreach (string line in Line(language) is { } own ? [own, canonical] : (string[])[canonical, .. lines])
        {
            foreach (string[] entry in line.Split('\t').Skip(1).Select(entry => entry.Split('=', 2)))
            {
                int number = int.Parse(entry[0], CultureInfo.InvariantCulture);
                _numbers.TryAdd(entry[1], number);
                if (line == canonical || Line(language) is not null)
                {
                    _names.TryAdd(number, entry[1]);
                }
            }
        }
    }

    public static NamespaceNames Of(string? language) => ByLanguage.GetOrAdd(language ?? "", code => new(code));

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
}
