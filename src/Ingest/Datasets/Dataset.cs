using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace MbiSbm.Ingest;

/// <summary>Who edited what, within a scope. It holds no address or name, and its order is canonical.</summary>
/// <param name="Pages">The pages with an edit in the window, by wiki and title.</param>
/// <param name="Editors">Their editors, in order of first edit.</param>
/// <param name="Ties">The pairs of a page and an editor.</param>
/// <param name="Skipped">How much was left out, by reason.</param>
internal sealed record Dataset(
    List<DatasetPage> Pages,
    List<DatasetEditor> Editors,
    List<Tie> Ties,
    SortedDictionary<string, long> Skipped
)
{
    /// <summary>The chosen pages that their sources' files do not hold.</summary>
    public List<(string Wiki, string Title)> Absent { get; } = [];

    public long Revisions => Editors.Sum(editor => editor.Edits);

    public void Skip(string reason, long count)
    {
        if (count > 0)
        {
            Skipped[reason] = Skipped.GetValueOrDefault(reason) + count;
        }
    }

    /// <summary>A hash of all that a network is built from.</summary>
    public string Digest()
    {
        XxHash128 hash = new();
        hash.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(Ties)));
        foreach (DatasetPage page in Pages)
        {
            hash.Append(Encoding.UTF8.GetBytes($"{page.Source.Wiki}|{page.Id}|{page.Title}|{page.Source.Label}|"));
            hash.Append(Encoding.UTF8.GetBytes($"{page.Source.PageAddress}|{page.IsPersonal}"));
            hash.Append(MemoryMarshal.AsBytes<double>([page.Place?.Latitude ?? 999, page.Place?.Longitude ?? 999]));
        }

        foreach (DatasetEditor editor in Editors)
        {
            Place? place = editor.Location?.Place;
            hash.Append(
                MemoryMarshal.AsBytes<double>([(int)editor.Kind, place?.Latitude ?? 999, place?.Longitude ?? 999])
            );
            hash.Append(MemoryMarshal.AsBytes((editor.Location?.Country).AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}

/// <summary>A page, with the first source that selects it. A personal page's title names an editor.</summary>
internal sealed record DatasetPage(SourceScope Source, long? Id, string Title, Place? Place, bool IsPersonal);

/// <summary>An editor, known only by its row in the store.</summary>
internal readonly record struct DatasetEditor(long Row, EditorKind Kind, long Edits, Location? Location);

/// <summary>How often an editor edited a page, both by their positions in the dataset.</summary>
internal readonly record struct Tie(int Page, int Editor, int Edits);
