namespace MbiSbm.Input;

/// <summary>A column that a reader wants, and the other headers that it goes by, best first.</summary>
public sealed class Column(string name, params string[] aliases)
{
    public string Name => name;

    /// <summary>A header without case, spaces or punctuation: "Page Title" and "page_title" are one.</summary>
    public static string Fold(string header) => string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The position of this column among folded headers, or -1.</summary>
    public int Find(string[] folded, TableOptions options)
    {
        string[] names =
            !options.Headers.TryGetValue(name, out string? own) ? [name, .. aliases]
            : options.FallsBack ? [own, name, .. aliases]
            : [own];
        return names.Select(alias => Array.IndexOf(folded, Fold(alias))).FirstOrDefault(index => index >= 0, -1);
    }
}
