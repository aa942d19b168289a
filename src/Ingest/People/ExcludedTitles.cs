using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>The titles that a recipe excludes, and that no output may show.</summary>
public sealed class ExcludedTitles
{
    private readonly ILookup<string, int> _exact;
    private readonly (int Index, Regex Pattern)[] _starred;

    public ExcludedTitles(Exclusions exclusions)
    {
        (string Key, int? Length)[] keys = [.. exclusions.Editors.Select(EditorSet.KeyOf)];
        Editors = new(
            keys.Length == 0 ? null : [.. keys.Select(key => key.Length).OfType<int>().Distinct()],
            keys.Select(key => key.Key).ToHashSet().Contains
        );
        (int Index, string Text)[] patterns = [.. exclusions.Pages.Select(Plain).Index()];
        _exact = patterns.ToLookup(one => one.Text, one => one.Index);
        _starred = [.. patterns.Where(one => one.Text.Contains('*')).Select(one => (one.Index, Starred(one.Text)))];
    }

    internal EditorSet Editors { get; }

    /// <summary>For a title as someone may have typed it.</summary>
    public bool Contain(string wiki, string title) =>
        Patterns(wiki, Plain(title)).Length > 0 || Editors.AreNamedIn(Plain(title), null);

    /// <summary>The positions of the patterns that a title matches.</summary>
    internal int[] Patterns(string wiki, string title)
    {
        string[] forms = [Capitalised(title), Capitalised($"{wiki}:{title}")];
        return
        [
            .. forms.SelectMany(form => _exact[form]),
            .. _starred.Where(one => forms.Any(one.Pattern.IsMatch)).Select(one => one.Index),
        ];
    }

    private static string Plain(string text) =>
        Capitalised(Titles.Spaced(Uri.UnescapeDataString(Titles.FromUrl(text) ?? text)));

    private static string Capitalised(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private static Regex Starred(string pattern) =>
        new($@"\A{string.Join(".*", pattern.Split('*').Select(Regex.Escape))}\z", RegexOptions.NonBacktracking);
}
