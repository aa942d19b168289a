using System.Text.RegularExpressions;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>
/// A recipe as manifests, reports and bundles show it: without the operator's contact, the folders of the operator's
/// machine, and the names that it excludes.
/// </summary>
internal sealed partial class PublicCopy
{
    public const string LeftOut = "(left out)";

    private static readonly string[] PathKeys =
        ["files", "titles_file", "coordinates", "page_table", "mmdb", "ranges", "path", "pin"];

    private readonly List<(Range Span, string Text)> _edits = [];
    private readonly string[] _excluded;
    private readonly ExcludedTitles _titles;
    private readonly string[] _wikis;

    public PublicCopy(string text, TomlValue root, IngestPlan? plan)
    {
        Exclusions excluded = plan?.Exclusions ?? new([], []);
        _excluded = [.. excluded.Editors.Concat(excluded.Pages).OrderByDescending(name => name.Length)];
        _titles = new(excluded);
        _wikis = [.. plan?.Sources.Select(source => source.Wiki.Name).Distinct() ?? []];
        Visit("", root);
        foreach ((Range span, string replacement) in _edits.OrderByDescending(edit => edit.Span.Start.Value))
        {
            text = text[..span.Start] + replacement + text[span.End..];
        }

        Text = Comment()
            .Replace(ContactLine().Replace(text, "# contact: left out"), comment => InComment(comment.Value));
    }

    public string Text { get; }

    /// <summary>Whether it names a file by its full path.</summary>
    public bool HasFullPaths { get; private set; }

    public bool Hides(string title) => _excluded.Contains(title) || _wikis.Any(wiki => _titles.Contain(wiki, title));

    /// <summary>For a page's id in the network, which has its wiki in front.</summary>
    public bool HidesPage(string id) => id.Split(':', 2) is [string wiki, string title] && _titles.Contain(wiki, title);

    private void Visit(string key, TomlValue value)
    {
        switch (value.Content)
        {
            case not Dictionary<string, TomlValue> when key is "exclude_editors" or "exclude_pages":
                _edits.Add((value.Span, $"[\"{LeftOut}\"]"));
                break;
            case Dictionary<string, TomlValue> table:
                foreach ((string name, TomlValue member) in table)
                {
                    Visit(name, member);
                }

                break;
            case List<TomlValue> list:
                foreach (TomlValue item in list)
                {
                    Visit(key, item);
                }

                break;
            case string title when key == "titles" && Hides(title):
                _edits.Add((value.Span, $"\"{LeftOut}\""));
                break;
            case string path when PathKeys.Contains(key) && FullPath().IsMatch(path):
                string file = path.TrimEnd('/', '\\')
                    .Split('/', '\\')[^1]
                    .Replace("\"", "\\\"", StringComparison.Ordinal);
                _edits.Add((value.Span, $"\"…/{file}\""));
                HasFullPaths = true;
                break;
        }
    }

    private string InComment(string comment) =>
        _excluded.Aggregate(FolderInComment().Replace(comment, "…/"), (text, name) =>
            Regex.Replace(text, $@"(?<!\w){Regex.Escape(name)}(?!\w)", LeftOut)
        );

    [GeneratedRegex("""^[ \t]*["']?contact["']?[ \t]*=.*$""", RegexOptions.Multiline)]
    private static partial Regex ContactLine();

    [GeneratedRegex(@"(?<=^|\s)#.*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\s*([/\\]|~/|[A-Za-z]:[/\\])")]
    private static partial Regex FullPath();

    [GeneratedRegex("""(?<=[\s"'])(/[^/\s"']+)+/""")]
    private static partial Regex FolderInComment();
}
