using System.Collections;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Hands a dataset to the funnel as a recipe's [graph] and [labels] say.</summary>
internal sealed class DatasetFunnel
{
    /// <summary>By side, the position of each node's label among <see cref="Labels"/>, from 1.</summary>
    private readonly int[][] _labels;
    private readonly EditorKind[] _kinds;

    public DatasetFunnel(Dataset dataset, Store store, PageCovariates pages, GraphSettings settings)
    {
        _kinds = [.. dataset.Editors.Select(editor => editor.Kind)];
        _labels = [new int[dataset.Summary.PageNumbers], new int[_kinds.Length]];
        Labels =
        [
            .. pages.Labels.Union(settings.Labels?.Values ?? Enumerable.Empty<string>()).Order(StringComparer.Ordinal),
        ];
        int PositionOf(string? label) =>
            label is null ? 0 : Array.BinarySearch(Labels, label, StringComparer.Ordinal) + 1;

        foreach (DatasetPage page in pages.Labels.Length == 0 ? [] : dataset.Pages(_ => true))
        {
            _labels[0][page.Number] = PositionOf(pages.LabelOf(page));
        }

        foreach ((int editor, Location location) in settings.Labels is null ? [] : dataset.Locations(store, _ => true))
        {
            _labels[1][editor] = PositionOf(settings.LabelOf(location.Country));
        }

        FunnelRules rules = new(
            settings.Core,
            user => settings.Labels is null || _kinds[user] != EditorKind.Ip || _labels[1][user] > 0,
            settings.Components == KeptComponents.Large,
            Labels.Length,
            (side, node) => _labels[(int)side][node] - 1
        );
        Funnel = new(_labels[0].Length, _kinds.Length, EdgesOf(dataset, settings.Editors), rules);
    }

    public string[] Labels { get; }

    public EdgeFunnel Funnel { get; }

    private IEnumerable<ArraySegment<Edge>> EdgesOf(Dataset dataset, Editors editors)
    {
        BitArray counts = new(
            Array.ConvertAll(
                _kinds,
                kind =>
                    kind == EditorKind.Ip
                    || (editors == Editors.All && kind is EditorKind.Registered or EditorKind.Temporary)
            )
        );
        return Among(dataset.Edges, counts);
    }

    private static IEnumerable<ArraySegment<Edge>> Among(
        IEnumerable<ArraySegment<CountedEdge>> counted,
        BitArray editors
    )
    {
        Edge[] edges = [];
        foreach (ArraySegment<CountedEdge> block in counted)
        {
            edges = block.Count <= edges.Length ? edges : new Edge[block.Count];
            int count = 0;
            foreach (CountedEdge edge in block.AsSpan())
            {
                edges[count] = new(edge.Page, edge.Editor, edge.Edits);
                count += editors[edge.Editor] ? 1 : 0;
            }

            yield return new(edges, 0, count);
        }
    }
}
