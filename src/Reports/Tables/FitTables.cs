using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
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
                    fit.Method == method && (fit.Covariates == set || !method.TakesCovariates())
                )?.MatchedNmi
            );
        Cell Theirs(string key) => Cell.Of(paper.TryGetValue(key, out double nmi) ? nmi : null, "0.00");
        return new ResultTable(
            "matched_nmi",
            "Matched NMI against the labels: mutual information over joint entropy, with both sides stacked. "
                + $"1 is perfect. The methods: {string.Join(", ", methods.Select(one => Methods.InFull(one.Name())))}.",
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
}
