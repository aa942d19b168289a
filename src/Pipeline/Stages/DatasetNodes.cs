using System.Globalization;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Names the pages and editors that passed the funnel, in ways that identify nobody.</summary>
internal static class DatasetNodes
{
    /// <summary>
    /// A page is "wiki:Title". A title that names an editor is replaced, and one that repeats is told apart.
    /// </summary>
    /// <returns>The pages, and each one's row in the store.</returns>
    public static (NodeSet Pages, List<int> Rows) Pages(Dataset dataset, PageCovariates covariates, int[] kept)
    {
        TextIndex ids = new();
        List<int> rows = [];
        int masked = 0;
        NodeColumns pages = new(covariates.NumberNames, ids.Texts);
        foreach (DatasetPage page in dataset.Pages(number => ids.Count < kept.Length && kept[ids.Count] == number))
        {
            // Runs of the store's first format put the page's id into the mask, and must still verify.
            long mask = dataset.Scope.StoreFormat == 1 ? page.Id ?? ids.Count : masked + 1;
            string id = $"{page.Source.Wiki}:{(page.IsPersonal ? $"(user page {mask})" : page.Title)}";
            for (int next = ids.Count; ids.Add(id) != next;)
            {
                id = $"{id}#{page.Id}";
            }

            masked += page.IsPersonal ? 1 : 0;
            rows.Add(page.Row);

            pages.Add(
                new(id)
                {
                    Label = covariates.LabelOf(page),
                    Features = covariates.Add(page),
                    Location = Point(page.Place),
                    Url =
                        page.IsPersonal || page.Source.PageAddress is null
                            ? null
                            : page.Source.PageAddress + Uri.EscapeDataString(page.Title.Replace(' ', '_')),
                }
            );
        }

        return (covariates.On(pages.ToSet()), rows);
    }

    /// <summary>Whether a page's id is such a replacement, which can stand for another page in another run.</summary>
    public static bool IsMasked(string id) => id.Contains(":(user page ", StringComparison.Ordinal);

    /// <summary>A user is a number, in order of first edit.</summary>
    public static NodeSet Users(Dataset dataset, Store store, int[] kept, GraphSettings settings)
    {
        // Editors share few places, so one copy of each is kept.
        Location?[] locations = new Location?[kept.Length];
        HashSet<Location> distinct = [];
        foreach ((int editor, Location location) in dataset.Locations(store, editor => kept.BinarySearch(editor) >= 0))
        {
            distinct.Add(location);
            distinct.TryGetValue(location, out locations[kept.BinarySearch(editor)]);
        }

        NodeColumns users = new([]);
        foreach ((int position, Location? location) in locations.Index())
        {
            users.Add(
                new((position + 1).ToString(CultureInfo.InvariantCulture))
                {
                    Label = settings.LabelOf(location?.Country),
                    Location = settings.Has(UserCovariate.Location) ? Point(location?.Place) : null,
                    Country = location?.Country,
                }
            );
        }

        return users.ToSet();
    }

    /// <summary>
    /// A user's first edit is given by its month: with its day, a page's public history would name the user.
    /// </summary>
    public static IEnumerable<NodeHistory.Row> Histories(Dataset dataset, EdgeFunnel funnel, NodeSet named)
    {
        static string? Date(int day, string format) => day < 0 ? null : Window.Format(86_400L * day, format);
        int[] pages = funnel.Kept(Side.Page);
        int[] users = funnel.Kept(Side.User);
        int[] days = dataset.FirstDays;
        foreach ((int at, DatasetPage page) in dataset.Pages(number => pages.BinarySearch(number) >= 0).Index())
        {
            string? space = page.Namespace?.ToString(CultureInfo.InvariantCulture);
            yield return new(
                Side.Page,
                named[at].Id,
                Date(days[page.Number], "yyyy-MM-dd"),
                page.Source.Wiki,
                space,
                null
            );
        }

        foreach (
            (int at, DatasetEditor user) in dataset.Editors.Where(
                (_, number) => users.BinarySearch(number) >= 0
            ).Index()
        )
        {
            yield return new(Side.User, $"{at + 1}", Date(user.FirstDay, "yyyy-MM"), null, null, user.Kind.Name());
        }
    }

    private static GeoPoint? Point(Place? place) => place is null ? null : new(place.Latitude, place.Longitude);
}
