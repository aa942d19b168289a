using System.Collections;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>
/// Hands a dataset's edges, or those of a slice of it, to the funnel as a recipe's [graph] and [labels] say.
/// </summary>
internal sealed class DatasetFunnel
{
    /// <summary>By side, the position of each node's label among <see cref="Labels"/>, from 1.</summary>
    private readonly int[][] _labels;
    private readonly GraphSettings _settings;
    private readonly FunnelRules _rules;

    /// <summary>Whether each editor is of a kind that becomes a user.</summary>
    private readonly BitArray _counts;

    public DatasetFunnel(Dataset dataset, Store store, PageCovariates pages, GraphSettings settings)
    {
        EditorKind[] kinds = [.. dataset.Editors.Select(editor => editor.Kind)];
        bool keepsAccounts = settings.Editors == Editors.All;
        _settings = settings;
        _counts = new(
            Array.ConvertAll(
                kinds,
                kind =>
                    kind == EditorKind.Ip || (keepsAccounts && kind is EditorKind.Registered or EditorKind.Temporary)
            )
        );
        _labels = [new int[dataset.Summary.PageNumbers], new int[kinds.Length]];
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

        _rules = new(
            settings.Core,
            user => settings.Labels is null || kinds[user] != EditorKind.Ip || _labels[1][user] > 0,
            settings.Components == KeptComponents.Large,
            Labels.Length,
            (side, node) => _labels[(int)side][node] - 1
        );
    }

    public string[] Labels { get; }

    public EdgeFunnel Run(IEnumerable<ArraySegment<CountedEdge>> counted)
    {
        List<(string, IEnumerable<ArraySegment<Edge>>)> narrowings = [];
        bool minor = _settings.Minor ?? true;
        int least = _settings.MinEdits ?? 1;
        if (!minor)
        {
            narrowings.Add(("no minor edits", Among(counted, _counts, minor, 1)));
        }

        if (least > 1)
        {
            narrowings.Add(($"{least} edits or more on an edge", Among(counted, _counts, minor, least)));
        }

        if (_settings.MaxUserPages is { } most)
        {
            int[] pages = new int[_counts.Length];
            foreach (Edge edge in Among(counted, _counts, minor, least).SelectMany(block => block))
            {
                pages[edge.User]++;
            }

            BitArray modest = new(Array.ConvertAll(pages, count => count > 0 && count <= most));
            narrowings.Add(($"users of {most} pages or fewer", Among(counted, modest, minor, least)));
        }

        return new(_labels[0].Length, _counts.Length, Among(counted, _counts, minor: true, 1), _rules, narrowings);
    }

    private static IEnumerable<ArraySegment<Edge>> Among(
        IEnumerable<ArraySegment<CountedEdge>> counted,
        BitArray editors,
        bool minor,
        int least
    )
    {
        Edge[] edges = [];
        foreach (ArraySegment<CountedEdge> block in counted)
        {
            edges = block.Count <= edges.Length ? edges : new Edge[block.Count];
            int count = 0;
            foreach (CountedEdge edge in block.AsSpan())
            {
                int edits = edge.Edits - (minor ? 0 : edge.Minor);
                edges[count] = new(edge.Page, edge.Editor, edits);
                count += editors[edge.Editor] && edits >= least ? 1 : 0;
            }

            yield return new(edges, 0, count);
        }
    }
}
