using MbiSbm.Analysis;
using MbiSbm.Input;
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
    private readonly CommunityWording _wording;
    private readonly CommunityTree _tree;
    private readonly EditorTables _editors;

    public CommunitySections(FittedNetwork fitted, ReportContent content)
    {
        _fitted = fitted;
        _activity = content.Activity;
        _wording = new(fitted.Network, fitted.Facts);
        _tree = new(fitted.Network, fitted.Levels, fitted.K, _wording.Describe);
        foreach ((int community, string name) in content.GivenNames)
        {
            _tree.Top[community].Name = name;
        }

        _communities = Community.Of(fitted, _tree);
        _names = Array.ConvertAll(_tree.Top, community => community.Name);
        Slices = content.Slices is { } slices
            ? slices with { Periods = [.. slices.Periods.Select(period => period.Renamed(content.GivenNames))] }
            : null;
        _editors = new(fitted.Network.Users, content.AccountNames);
    }

    public IReadOnlyList<string> Names => _names;

    public ResultTable Overview => CommunityTables.Names(_communities, MostPanels) with { MostShown = MostPanels };

    /// <summary>With the names that the recipe gives.</summary>
    public SliceResults? Slices { get; }

    public Section Explained() =>
        Section.Of(
            "What else explains them",
            [],
            _fitted.K < 2
                ? []
                : [ExplanationTables.Predictions(_fitted.Summary), .. ExplanationTables.Crossed(_fitted.Network, _tree)]
        );

    public Section Search()
    {
        PageIndex index = PageIndex.Of(_fitted, new(_tree, _wording, _editors), Slices);
        return Section.Of("Find a page", index.Notes, []) with { Index = index };
    }

    public Section Members()
    {
        ResultTable[] divided =
        [
            CommunityTables.Typical(_fitted, _communities),
            CommunityTables.Bridges(_fitted, _communities),
            EditorTables.Concentration(_tree.Top),
            _editors.Core(_tree.Top),
            _editors.Bridges(_tree.Top),
            CommunityTables.Subcommunities(_fitted.Network, _communities),
            CommunityTables.Countries(_communities),
            CovariateTables.Marks(_fitted.Summary),
        ];
        string?[] notes =
        [
            _fitted.K > Palette.Count ? $"Communities after the first {Palette.Count} share one grey." : null,
            _fitted.K > MostPanels ? $"The first {MostPanels} can be opened here, and tables/ has them all." : null,
        ];
        return Section.Of(
            "The communities",
            notes,
            [CommunityTables.All(_fitted, _communities) with { MostShown = MostPanels }]
        ) with
        {
            Divided = Array.FindAll(divided, table => table.Rows.Count > 0),
            Panels = [.. _communities.Take(MostPanels).Where(community => !community.Branch.IsEmpty).Select(PanelOf)],
        };
    }

    public Section Pictures() =>
        Section.Of(
            "The network in pictures",
            [],
            [],
            RingFigure.Of(_tree.Top, _names),
            MapFigure.Of(_fitted, _names),
            MatrixFigures.Rates(_fitted, _names),
            MatrixFigures.Adjacency(_fitted, _names),
            CurveFigures.Rhythms(_fitted.Summary, _names)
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
            Invariant($"{community.Branch.Pages.Length.Of("page")}, {community.Branch.Users.Length.Of("user")}"),
            community.Branch.Description,
            [.. figures.OfType<Figure>()]
        );
    }
}
