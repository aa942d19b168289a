using System.Collections;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Hands a dataset's edges to the funnel as a recipe's [graph] and [labels] say.</summary>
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
        _settings = settings;
        bool Counts(EditorKind kind) =>
            kind switch
            {
                EditorKind.Registered or EditorKind.Temporary => settings.Editors == Editors.All,
                EditorKind.Bot => settings.Bots == true,
                _ => kind == EditorKind.Ip,
            };
        _counts = new(Array.ConvertAll(kinds, Counts));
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

    public EdgeFunnel Run(IEnumerable<ArraySegment<DatasetEdit>> edits)
    {
        List<(string, IEnumerable<ArraySegment<Edge>>)> narrowings = [];
        int least = _settings.MinEdits ?? 1;
        if (_settings.Minor == false)
        {
            narrowings.Add(("no minor edits", Edges(edits, _counts, EditMarks.Minor, 1)));
        }

        if (_settings.Reverts == false)
        {
            narrowings.Add(("no reverts or undone edits", Edges(edits, _counts, _settings.LeftOut, 1)));
        }

        if (least > 1)
        {
            narrowings.Add(($"{least} edits or more on an edge", Edges(edits, _counts, _settings.LeftOut, least)));
        }

        if (_settings.MaxUserPages is { } most)
        {
            int[] pages = new int[_counts.Length];
            foreach (Edge edge in Edges(edits, _counts, _settings.LeftOut, least).SelectMany(block => block))
            {
                pages[edge.User]++;
            }

            BitArray modest = new(Array.ConvertAll(pages, count => count > 0 && count <= most));
            narrowings.Add(($"users of {most} pages or fewer", Edges(edits, modest, _settings.LeftOut, least)));
        }

        return new(_labels[0].Length, _counts.Length, Edges(edits, _counts, EditMarks.None, 1), _rules, narrowings);
    }

    /// <summary>Each pair of a page and one of some editors, if it has enough edits that are not left out.</summary>
    private static IEnumerable<ArraySegment<Edge>> Edges(
        IEnumerable<ArraySegment<DatasetEdit>> edits,
        BitArray editors,
        EditMarks leftOut,
        int least
    )
    {
        // The last pair ends at an edit of no page.
        ArraySegment<DatasetEdit> end = new([new(-1, 0, 0, default)]);
        (int Page, int Editor, int Edits) open = default;
        Edge[] edges = [];
        foreach (ArraySegment<DatasetEdit> block in edits.Append(end))
        {
            edges = block.Count < edges.Length ? edges : new Edge[block.Count + 1];
            int count = 0;
            foreach (DatasetEdit edit in block.AsSpan())
            {
                if (edit.Page != open.Page || edit.Editor != open.Editor)
                {
                    edges[count] = new(open.Page, open.Editor, open.Edits);
                    count += open.Edits >= least && editors[open.Editor] ? 1 : 0;
                    open = (edit.Page, edit.Editor, 0);
                }

                open.Edits += (edit.Marks & leftOut) == 0 ? 1 : 0;
            }

            yield return new(edges, 0, count);
        }
    }
}
