using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>All that a report can show. What is absent leaves its part out.</summary>
public sealed record ReportContent(string Title)
{
    public Network? Network { get; init; }

    public FittedNetwork? Fit { get; init; }

    public Verdict? Verdict => Fit is null ? null : Verdict.Of(Fit.Summary, Fit.Network.Timing is not null);

    /// <summary>Other methods and covariates on the same network.</summary>
    public IReadOnlyList<FitSummary> Comparisons { get; init; } = [];

    /// <summary>The paper's matched NMI, by the name of a set of covariates, or "bisc".</summary>
    public IReadOnlyDictionary<string, double> Paper { get; init; } = new Dictionary<string, double>();

    public IReadOnlyList<FunnelStep> Funnel { get; init; } = [];

    public ILookup<string, FunnelStep>? FunnelByLabel { get; init; }

    /// <summary>Whether K is the number of labels, because none was given.</summary>
    public bool KIsOfLabels { get; init; }

    public IReadOnlyList<EditorCount> Editors { get; init; } = [];

    public IReadOnlyList<StudyResult> Studies { get; init; } = [];

    /// <summary>A study of hidden edges, or else what the fit's refits say of them.</summary>
    public IReadOnlyList<Holdout> Holdout
    {
        get => field ?? Fit?.Summary.Holdout ?? [];
        init;
    }

    public IReadOnlyList<FilterEffect> Filters { get; init; } = [];

    /// <summary>What the recipe calls some communities, by their numbers from 0.</summary>
    public IReadOnlyDictionary<int, string> GivenNames { get; init; } = new Dictionary<int, string>();

    /// <summary>What the communities are called.</summary>
    public IReadOnlyList<string> Names
    {
        get => field ?? [.. Fit?.Summary.Names?.Select((name, at) => GivenNames.GetValueOrDefault(at, name)) ?? []];
        init;
    }

    /// <summary>The days of the first and the last edit, where they are known.</summary>
    public (string First, string Last)? Dates { get; init; }

    /// <summary>By community; null for a network that did not come from edits.</summary>
    public IReadOnlyList<Activity>? Activity { get; init; }

    /// <summary>The results to link to, by their paths from the report's folder.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public RunChange? Change { get; init; }

    public SliceResults? Slices { get; init; }

    public Design? Design { get; init; }

    /// <summary>If names were asked for: by a user's position, that of a registered account.</summary>
    public IReadOnlyList<string?>? AccountNames { get; init; }

    /// <summary>What a reader must know before any number: that the data is synthetic, or incomplete.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The reasons to doubt the results.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What is needed to repeat the run, as names and values.</summary>
    public IReadOnlyList<(string Name, string Value)> Provenance { get; init; } = [];

    /// <summary>The recipe or command, shown as it is.</summary>
    public string? Listing { get; init; }

    public IReadOnlyList<string> Credits { get; init; } = [];
}

/// <summary>The editors of one kind. Located is null for kinds that cannot be.</summary>
public sealed record EditorCount(string Kind, long Editors, long Edits, long? Located);
