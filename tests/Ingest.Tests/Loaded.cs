namespace MbiSbm.Ingest.Tests;

/// <summary>An ingest's result with its whole dataset in memory.</summary>
internal sealed record Loaded(
    IngestResult Result,
    List<DatasetPage> Pages,
    List<LoadedEditor> Editors,
    List<CountedEdge> Edges
)
{
    public Scope Scope => Result.Dataset.Scope;

    public long Revisions => Result.Dataset.Summary.Revisions.Sum();

    public IReadOnlyDictionary<string, long> Skipped => Result.Dataset.Summary.Skipped;

    public static Loaded Of(IngestResult result, Store store)
    {
        var places = result.Dataset.Locations(store, _ => true).ToDictionary();
        List<CountedEdge> edges =
        [
            .. from edit in result.Dataset.Edits.SelectMany(block => block)
            group edit by (edit.Page, edit.Editor) into edge
            select new CountedEdge(edge.Key.Page, edge.Key.Editor, edge.Count()),
        ];
        return new(
            result,
            [.. result.Dataset.Pages(edges.Select(edge => edge.Page).ToHashSet().Contains)],
            [
                .. result.Dataset.Editors.Select(
                    (one, at) => new LoadedEditor(one.Kind, one.Edits, places.GetValueOrDefault(at))
                ),
            ],
            edges
        );
    }
}

internal sealed record LoadedEditor(EditorKind Kind, int Edits, Location? Location);

internal sealed record CountedEdge(int Page, int Editor, int Edits);
