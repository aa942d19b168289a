using MbiSbm.Analysis;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The parts of a report in which a reader explores the communities.</summary>
internal sealed class CommunitySections
{
    /// <summary>More would take the report past its size.</summary>
    private const int MostPanels = 50;

    private readonly FittedNetwork _fitted;
    private readonly IReadOnlyList<Activity>? _activity;
    private readonly Community[] _communities;
    private readonly string[] _names;

    public CommunitySections(FittedNetwork fitted, IReadOnlyList<Activity>? activity)
    {
        _fitted = fitted;
        _activity = activity;
        _communities = Community.Of(fitted);
        _names = CommunityNames.Of(fitted, _communities);
    }

    public ResultTable Overview => CommunityTables.Names(_communities, _names, MostPanels);

    public Section Search()
    {
        PageIndex index = PageIndex.Of(_fitted, _names);
        return Section.Of("Find a page", index.Notes, []) with { Index = index.Json };
    }

    public Section Members()
    {
        ResultTable[] divided =
        [
            CommunityTables.Typical(_fitted, _communities),
            CommunityTables.Bridges(_fitted, _communities),
            CommunityTables.Subcommunities(_fitted),
            CommunityTables.Countries(_communities),
            CovariateTables.Marks(_fitted.Summary),
        ];
        string?[] notes =
        [
            _fitted.K > Palette.Count ? $"Communities after the first {Palette.Count} share one grey." : null,
            _fitted.K > MostPanels ? $"The first {MostPanels} can be opened here, and tables/ has them all." : null,
        ];
        return Section.Of("The communities", notes, [CommunityTables.All(_fitted, _communities)]) with
        {
            Divided = Array.FindAll(divided, table => table.Rows.Count > 0),
            Panels = [.. _communities.Take(MostPanels).Where(community => !community.IsEmpty).Select(PanelOf)],
        };
    }

    public Section Pictures() =>
        Section.Of(
            "The network in pictures",
            [],
            [],
            MapFigure.Of(_fitted),
            NetworkFigure.Of(_fitted),
            MatrixFigures.Rates(_fitted),
            MatrixFigures.Adjacency(_fitted),
            CurveFigures.Rhythms(_fitted.Summary)
        );

    private Panel PanelOf(Community community)
    {
        int number = community.Number;
        Figure?[] figures =
        [
            _activity is null ? null : ActivityFigures.Months(_activity, number),
            ActivityFigures.Rhythm(_activity, _fitted.Summary.Marks?[number], number),
        ];
        return new(
            number,
            _names[number],
            Invariant($"{community.Pages.Length:N0} pages, {community.Users:N0} users"),
            [.. figures.OfType<Figure>()]
        );
    }
}
