using System.Text.Json;

namespace MbiSbm.Ingest;

/// <summary>
/// Who edited what and when, within a scope. It lies in the files of a folder, and is read as streams. Pages are
/// numbered by wiki and title, and editors by their first edit; no editor's name or address is in it.
/// </summary>
public sealed class Dataset
{
    private const string SummaryFile = "summary.json";

    private readonly string _folder;

    internal Dataset(string folder, Scope scope, DatasetSummary summary)
    {
        _folder = folder;
        Scope = scope;
        Summary = summary;
    }

    public Scope Scope { get; }

    public DatasetSummary Summary { get; }

    /// <summary>In blocks that each hold until the next. Those of one editor on one page follow each other.</summary>
    public IEnumerable<ArraySegment<DatasetEdit>> Edits => EditFile(_folder).Blocks();

    /// <summary>By number.</summary>
    public IEnumerable<DatasetEditor> Editors => EditorFile(_folder).Blocks().SelectMany(block => block);

    /// <summary>By a page's number, the day of its first edit from 1970, or -1.</summary>
    public int[] FirstDays => [.. FirstDayFile(_folder).Blocks().SelectMany(block => block)];

    /// <summary>The dataset that an earlier process left in a folder, if it is the one with this digest.</summary>
    public static Dataset? Open(string folder, Scope scope, string digest)
    {
        try
        {
            using FileStream file = File.OpenRead(Path.Combine(folder, SummaryFile));
            return
                JsonSerializer.Deserialize<Saved>(file) is { } saved
                && saved.Digest == digest
                && saved.Lengths.SequenceEqual(Lengths(folder))
                ? new(folder, scope, saved.Summary)
                : null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Some of the pages, by number. Numbers are skipped where a page has no edit in the window.</summary>
    public IEnumerable<DatasetPage> Pages(Func<int, bool> wanted) => new PageFile(_folder, Scope).Read(wanted);

    /// <summary>The location of each wanted editor that has one, by the editor's number.</summary>
    public IEnumerable<(int Editor, Location Location)> Locations(Store store, Func<int, bool> wanted) =>
        Ingest.Locations.Of(store, Scope.Locations, this, wanted);

    internal static RecordFile<DatasetEdit> EditFile(string folder) => new(Path.Combine(folder, "edits"));

    internal static RecordFile<int> FirstDayFile(string folder) => new(Path.Combine(folder, "first-days"));

    internal static RecordFile<DatasetEditor> EditorFile(string folder) => new(Path.Combine(folder, "editors"));

    /// <summary>For each row of the store's editors, the number of an address in the dataset, or -1.</summary>
    internal int[] AddressNumbers()
    {
        int[] numbers = new int[Summary.EditorRows];
        Array.Fill(numbers, -1);
        foreach ((int number, DatasetEditor editor) in Editors.Index())
        {
            numbers[editor.Row] = editor.Kind == EditorKind.Ip ? number : -1;
        }

        return numbers;
    }

    internal Dataset In(Scope scope) => new(_folder, scope, Summary);

    /// <summary>Lets a later process open it.</summary>
    internal void Save(string digest) =>
        File.WriteAllText(
            Path.Combine(_folder, SummaryFile),
            JsonSerializer.Serialize(new Saved(digest, Lengths(_folder), Summary))
        );

    private static long[] Lengths(string folder) =>
        Array.ConvertAll(
            ["edits", "editors", "first-days", PageFile.Name],
            (string name) => new FileInfo(Path.Combine(folder, name)).Length
        );

    private sealed record Saved(string Digest, long[] Lengths, DatasetSummary Summary);
}

/// <summary>A page, with the first source that selects it. A personal page's title names an editor.</summary>
public sealed record DatasetPage(SourceScope Source, long? Id, string Title, Place? Place, bool IsPersonal)
{
    public int Number { get; init; }

    /// <summary>Its row in the store.</summary>
    public int Row { get; init; }

    public int? Namespace { get; init; }
}

/// <summary>An editor, known only by its row in the store. Days count from 1970, and are -1 if unknown.</summary>
public readonly record struct DatasetEditor(int Row, EditorKind Kind, int Edits, int FirstDay);

/// <summary>An edit, by its page's and editor's numbers. Its minute counts from 1970, and is -1 if unknown.</summary>
public readonly record struct DatasetEdit(int Page, int Editor, int Minute, EditMarks Marks);

/// <summary>What a recipe can leave an edit out for.</summary>
[Flags]
public enum EditMarks
{
    None = 0,
    Minor = 1,

    /// <summary>It restores an earlier text, or is undone by an edit that does.</summary>
    Revert = 2,
}
