using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>The tables about a fit. They name pages, and never users.</summary>
internal static class FitTables
{
    private const int Listed = 10;

    /// <summary>The paper's table of matched NMI, by covariates and method.</summary>
    public static ResultTable Accuracy(IReadOnlyList<FitSummary> fits, IReadOnlyDictionary<string, double> paper)
    {
        Method[] methods = [.. fits.Select(fit => fit.Method).Distinct()];
        Cell Ours(Method method, Covariates set) =>
            Cell.Of(
                fits.FirstOrDefault(fit =>
                    fit.Method == method && (fit.Covariates == set || method is Method.Bisc or Method.Scp)
                )?.MatchedNmi
            );
        Cell Theirs(string key) => Cell.Of(paper.TryGetValue(key, out double nmi) ? nmi : null, "0.00");
        return new ResultTable(
            "matched_nmi",
            "Matched NMI against the labels: mutual information over joint entropy, with both sides stacked. "
                + "1 is perfect.",
            ["Covariates", .. methods.Select(method => method.Name()), "Paper's model", "Paper's bisc"],
            [
                .. ((Covariates[])[Covariates.Both, Covariates.Pages, Covariates.Users, Covariates.None])
                    .Where(set => fits.Any(fit => fit.Covariates == set))
                    .Select(set =>
                        (Cell[])
                            [
                                set.Name(),
                                .. methods.Select(method => Ours(method, set)),
                                Theirs(set.Name()),
                                Theirs("bisc"),
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();
    }

    public static ResultTable Communities(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        (ILookup<int, int> pages, ILookup<int, int> users) = (fitted.Members(Side.Page), fitted.Members(Side.User));
        Cell[] Row(int community)
        {
            Node[] nodes =
            [
                .. pages[community].Select(page => network.Pages[page]),
                .. users[community].Select(user => network.Users[user]),
            ];
            return
            [
                Cell.OfCommunity(community),
                pages[community].Count(),
                users[community].Count(),
                Shares(nodes.Select(node => node.Label)),
                Shares(nodes.Select(node => node.Country)),
                Centre(nodes),
                Busiest(network, pages[community], 5),
                Cell.Of(fitted.MeanStability(community), "0.00"),
            ];
        }

        return new ResultTable(
            "communities",
            "The matched communities. The centre is the mean of the members' places on the globe.",
            ["Community", "Pages", "Users", "Labels", "Countries", "Centre", "Top pages", "Stability"],
            [.. Enumerable.Range(0, fitted.K).Select(Row)]
        ).WithoutEmptyColumns();
    }

    /// <summary>Those of the communities that divide.</summary>
    public static ResultTable Subcommunities(FittedNetwork fitted)
    {
        ILookup<int, int>[] members = Array.ConvertAll(
            fitted.Detail?.Subcommunities
                ??
                [
                    [],
                    [],
                ],
            side => Enumerable.Range(0, side.Length).ToLookup(node => side[node])
        );
        Cell[] Row(int community, int part) =>
            [
                Cell.OfCommunity(community),
                part + 1,
                members[0][part].Count(),
                members[1][part].Count(),
                Shares(members[1][part].Select(user => fitted.Network.Users[user].Country)),
                Busiest(fitted.Network, members[0][part], 3),
            ];
        return new ResultTable(
            "subcommunities",
            "The sub-communities that the evidence supports, for the communities that divide.",
            ["Community", "Sub-community", "Pages", "Users", "Countries", "Top pages"],
            [
                .. from community in Enumerable.Range(0, fitted.Detail is null ? 0 : fitted.K)
                let parts = fitted.Among(community, fitted.Detail!.Subcommunities).Distinct().Order().ToArray()
                where parts.Length > 1
                from part in parts
                select Row(community, part),
            ]
        ).WithoutEmptyColumns();
    }

    public static ResultTable LeastSure(FittedNetwork fitted) =>
        Pages(
            "least_sure",
            "The pages that the model is least sure of.",
            fitted,
            Enumerable
                .Range(0, fitted.Network.Pages.Count)
                .Where(page => fitted.Confidence[0][page] < 0.9995)
                .OrderBy(page => fitted.Confidence[0][page])
        );

    public static ResultTable AgainstLabel(FittedNetwork fitted, Confusion confusion) =>
        Pages(
            "against_label",
            "The pages that the model most firmly places against their label.",
            fitted,
            Enumerable
                .Range(0, fitted.Network.Pages.Count)
                .Where(page =>
                    fitted.Network.Pages[page].Label is { } label
                    && label != confusion.LabelOf(fitted.Community(Side.Page, page))
                )
                .OrderByDescending(page => (fitted.Confidence[0][page], fitted.Network.Degree(Side.Page, page)))
        );

    public static ResultTable Starts(FitSummary fit) =>
        new(
            "starts",
            "The starts. The score is the log-likelihood, and the merit the evidence weighed by how cleanly the "
                + "communities part. Agreement is the matched NMI between a start's end and that of the one kept.",
            ["Start", "Score", "Agreement", "Merit"],
            [
                .. fit.Starts.Select(start =>
                    (Cell[])[start.Name, Cell.Of(start.Score, "N1"), Cell.Of(start.Agreement), Cell.Of(start.Merit)]
                ),
            ]
        );

    private static ResultTable Pages(string name, string caption, FittedNetwork fitted, IEnumerable<int> pages) =>
        new ResultTable(
            name,
            caption,
            ["Page", "Label", "Community", "Probability", "Users"],
            [
                .. pages
                    .Take(Listed)
                    .Select(page =>
                        (Cell[])
                            [
                                Cell.OfPages([fitted.Network.Pages[page]]),
                                fitted.Network.Pages[page].Label,
                                Cell.OfCommunity(fitted.Community(Side.Page, page)),
                                Cell.Of(fitted.Confidence[0][page]),
                                fitted.Network.Degree(Side.Page, page),
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();

    private static Cell Busiest(Network network, IEnumerable<int> pages, int count) =>
        Cell.OfPages([
            .. pages
                .OrderByDescending(page => network.Degree(Side.Page, page))
                .Take(count)
                .Select(page => network.Pages[page]),
        ]);

    /// <summary>The three most common values, each with its share.</summary>
    private static string Shares(IEnumerable<string?> values)
    {
        KeyValuePair<string, int>[] counts = [.. values.OfType<string>().CountBy(value => value)];
        double total = counts.Sum(count => count.Value);
        return string.Join(
            ", ",
            counts
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key, StringComparer.Ordinal)
                .Take(3)
                .Where((count, rank) => rank == 0 || count.Value >= total / 100)
                .Select(count => FormattableString.Invariant($"{count.Key}\u00A0{count.Value / total:0%}"))
        );
    }

    private static string Centre(Node[] nodes)
    {
        (double X, double Y, double Z)[] points =
        [
            .. nodes.Select(node => node.Location).OfType<GeoPoint>().Select(place => place.OnSphere()),
        ];
        (double x, double y, double z) = (
            points.Sum(point => point.X),
            points.Sum(point => point.Y),
            points.Sum(point => point.Z)
        );
        (double north, double east) = (180 * double.Atan2Pi(z, double.Hypot(x, y)), 180 * double.Atan2Pi(y, x));
        return points.Length == 0
            ? ""
            : FormattableString.Invariant(
                $"{Math.Abs(north):0}°{(north < 0 ? 'S' : 'N')}\u00A0{Math.Abs(east):0}°{(east < 0 ? 'W' : 'E')}"
            );
    }
}
