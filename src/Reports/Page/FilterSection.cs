using MbiSbm.Analysis;
using MbiSbm.Input;
using OxyPlot;
using OxyPlot.Series;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>How much the communities depend on the filters.</summary>
internal static class FilterSection
{
    private const string Caption =
        "Each variant changes one choice. Agreement is the adjusted mutual information with the recipe's own "
        + "communities, on the pages of both. Another seed shows what chance alone does.";

    public static Section? Of(ReportContent content) =>
        content.Filters is [] ? null : Section.Of("The filters", [Finding(content)], [Table(content)], Bars(content));

    public static ResultTable? Table(ReportContent content) =>
        content.Filters is []
            ? null
            : new(
                "filters",
                Caption,
                ["Variant", "Pages", "Users", "Communities", "Agreement", "Survivors"],
                [
                    .. Fitted(content).Select(one => (Cell[])
                        [one.Variant, one.Pages, one.Users, one.K, Cell.Of(one.Agreement, "0.00"), one.Survivors.Count]
                    ),
                ]
            );

    /// <summary>Worded for a paper's methods.</summary>
    public static string? Finding(ReportContent content)
    {
        FilterEffect[] fitted = Fitted(content);
        if (fitted.MinBy(one => one.Agreement) is not { } worst)
        {
            return null;
        }

        FilterEffect smallest = fitted.MinBy(one => one.Pages)!;
        string[] survivors =
        [
            .. worst.Survivors.Where(number => fitted.All(one => one.Survivors.Contains(number)))
                .Select(number => $"{number} ({content.Names.ElementAtOrDefault(number - 1)})"),
        ];
        return $"We refitted under {fitted.Length.Of("variant")}, each with one choice changed. Agreement was lowest "
            + Invariant($"with {worst.Variant}, at {worst.Agreement:0.00}. The fewest pages were ")
            + Invariant($"{smallest.Pages:N0}, with {smallest.Variant}. ")
            + (survivors is [] ? "No community survived" : "These communities survived")
            + " every variant, by sharing at least half of the pages with their match"
            + (survivors is [] ? "." : $": {string.Join("; ", survivors)}.")
            + string.Concat(
                from one in content.Filters.Except(fitted)
                select $" The data cannot support {one.Variant}. {one.Unsupported}"
            );
    }

    private static FilterEffect[] Fitted(ReportContent content) =>
        [.. content.Filters.Where(one => one.Unsupported is null)];

    private static Figure Bars(ReportContent content)
    {
        FilterEffect[] fitted = Fitted(content);
        PlotModel plot = Plots.New(
            Plots.Axis("Agreement with the recipe's communities", 0, 1.02),
            Plots.Named(null, [.. fitted.Select(one => one.Variant)], downwards: true, 30)
        );
        RectangleBarSeries bars = new() { StrokeThickness = 0, FillColor = OxyColor.Parse(Plots.Blue) };
        foreach ((int row, FilterEffect one) in fitted.Index())
        {
            bars.Items.Add(new(0, row - 0.38, Math.Max(0, one.Agreement), row + 0.38));
        }

        plot.Series.Add(bars);
        return new(
            "filters",
            "How far each variant agrees with the recipe. 0 is chance, and 1 is the same communities.",
            plot,
            64 + (22 * fitted.Length),
            ["variant", "agreement"],
            fitted.Select(one => (object?[])[one.Variant, one.Agreement])
        );
    }
}
