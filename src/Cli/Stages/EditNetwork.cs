using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Cli;

/// <summary>Builds the network of a dataset: who becomes a user, the funnel, and names that identify nobody.</summary>
internal sealed class EditNetwork
{
    public EditNetwork(Dataset dataset, GraphSettings settings)
    {
        bool Counts(EditorKind kind) =>
            kind == EditorKind.Ip
            || (settings.Editors == Editors.All && kind is EditorKind.Registered or EditorKind.Temporary);

        // Until the funnel has passed, a node is only its position in the dataset.
        Network all = new(
            Positions(dataset.Pages.Count),
            Positions(dataset.Editors.Count),
            dataset
                .Ties.Where(tie => Counts(dataset.Editors[tie.Editor].Kind))
                .Select(tie => new Edge(tie.Page, tie.Editor, tie.Edits))
        );
        DatasetEditor EditorOf(Node node) => dataset.Editors[PositionOf(node)];
        string? LabelOf(DatasetEditor editor) => settings.Labels?.GetValueOrDefault(editor.Location?.Country ?? "");
        Funnel funnel = new(all, settings.Core, user =>
            settings.Labels is null || EditorOf(user).Kind != EditorKind.Ip || LabelOf(EditorOf(user)) is not null
        );

        DatasetEditor[] editors = [.. funnel.Network.Users.Select(EditorOf)];
        (Steps, UserRows) = (funnel.Steps, Array.ConvertAll(editors, editor => editor.Row));
        Network = new(
            new(Pages([.. funnel.Network.Pages.Select(node => dataset.Pages[PositionOf(node)])])),
            new(
                editors.Select(
                    (editor, index) =>
                        new Node($"{index + 1}")
                        {
                            Label = LabelOf(editor),
                            Location = Point(editor.Location?.Place),
                            Country = editor.Location?.Country,
                        }
                )
            ),
            funnel.Network.Edges
        );
    }

    public Network Network { get; }

    public IReadOnlyList<FunnelStep> Steps { get; }

    /// <summary>Each user's row in the store.</summary>
    public long[] UserRows { get; }

    private static NodeSet Positions(int count) =>
        new(Enumerable.Range(0, count).Select(position => new Node($"{position}")));

    private static int PositionOf(Node node) => int.Parse(node.Id, System.Globalization.CultureInfo.InvariantCulture);

    private static GeoPoint? Point(Place? place) => place is null ? null : new(place.Latitude, place.Longitude);

    /// <summary>
    /// A page is "wiki:Title". A title that names an editor is replaced, and one that repeats is told apart.
    /// </summary>
    private static IEnumerable<Node> Pages(DatasetPage[] pages)
    {
        HashSet<string> taken = [];
        foreach ((int position, DatasetPage page) in pages.Index())
        {
            string id = $"{page.Source.Wiki}:{(page.IsPersonal ? $"(user page {page.Id ?? position})" : page.Title)}";
            while (!taken.Add(id))
            {
                id = $"{id}#{page.Id}";
            }

            yield return new(id)
            {
                Label = page.Source.Label,
                Location = Point(page.Place),
                Url =
                    page.IsPersonal || page.Source.PageAddress is null
                        ? null
                        : page.Source.PageAddress + Uri.EscapeDataString(page.Title.Replace(' ', '_')),
            };
        }
    }
}
