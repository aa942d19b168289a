using System.Text.Json.Serialization;

namespace MbiSbm.Ingest;

/// <summary>
/// A way to choose pages. Its JSON keys the stored selection, so a change of names would choose anew.
/// </summary>
[JsonDerivedType(typeof(TitleList), "titles")]
[JsonDerivedType(typeof(TitleFile), "titles_file")]
[JsonDerivedType(typeof(Category), "category")]
[JsonDerivedType(typeof(TopEdited), "top_edited")]
[JsonDerivedType(typeof(Cities), "cities")]
[JsonDerivedType(typeof(ListPage), "list_page")]
public abstract record PageChoice
{
    /// <summary>Whether a text is the id of an item of Wikidata.</summary>
    public static bool IsItem(string text) => Wikidata.Item().IsMatch(text);

    public sealed record TitleList(IReadOnlyList<string> Titles) : PageChoice;

    public sealed record TitleFile(string Path) : PageChoice;

    /// <summary>The members of a category, and of its subcategories down to a depth.</summary>
    public sealed record Category(string Name, int Depth) : PageChoice;

    /// <summary>The most edited pages of each month, written as 2016-01.</summary>
    public sealed record TopEdited(IReadOnlyList<string> Months, int PerMonth, string EditorType) : PageChoice;

    /// <summary>A country's cities in Wikidata, largest first.</summary>
    public sealed record Cities(string Country, long MinPopulation, int? Limit, IReadOnlyList<string> Classes)
        : PageChoice;

    /// <summary>The links in one column of an article's tables.</summary>
    public sealed record ListPage(string Title, string? Column) : PageChoice;
}
