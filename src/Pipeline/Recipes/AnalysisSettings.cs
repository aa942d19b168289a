using System.Text.Json.Serialization;
using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Model;

namespace MbiSbm.Pipeline;

/// <summary>
/// All of a recipe that comes after ingesting. It names no file, so a manifest's copy is enough to compute every
/// result again.
/// </summary>
internal sealed record AnalysisSettings(string Name, GraphSettings Graph, ModelSettings Model)
{
    /// <summary>The methods that are fitted beside the main one where there are labels.</summary>
    public IReadOnlyList<Method> Compare { get; init; } = [];

    public IReadOnlyList<StudySettings> Studies { get; init; } = [];

    /// <summary>Whether the filters are studied; null for no.</summary>
    public bool? StudiesFilters { get; init; }

    /// <summary>
    /// Where no K is given, the recipe's labels. K is the number of these and of the pages' that are in the network.
    /// </summary>
    public IReadOnlyList<string>? KOfLabels { get; init; }

    public bool Synthetic { get; init; }

    /// <summary>Whether the report shows the names of accounts; null for no.</summary>
    public bool? EditorNames { get; init; }

    /// <summary>By the title of a page, what the report calls its community.</summary>
    public Dictionary<string, string>? Names { get; init; }

    public SliceSettings? Slices { get; init; }

    public IReadOnlyDictionary<string, double> Paper { get; init; } = new Dictionary<string, double>();

    public IReadOnlyList<string> Credits { get; init; } = [];
}

internal enum Editors
{
    Ip,
    All,
}

internal enum UserCovariate
{
    Location,
    Hours,
}

internal enum KeptComponents
{
    Giant,
    Large,
}

/// <param name="Editors">Who becomes a user.</param>
/// <param name="Core">The least degree in the core.</param>
/// <param name="Labels">The label of each country under consideration; null if users have no labels.</param>
internal sealed record GraphSettings(Editors Editors, int Core, SortedDictionary<string, string>? Labels)
{
    public KeptComponents Components { get; init; }

    /// <summary>The least edits on an edge; null for 1.</summary>
    public int? MinEdits { get; init; }

    /// <summary>The most pages of a user; null for any number.</summary>
    public int? MaxUserPages { get; init; }

    /// <summary>Whether minor edits count; null for yes.</summary>
    public bool? Minor { get; init; }

    /// <summary>Whether reverts and the edits that they undid count; null for yes.</summary>
    public bool? Reverts { get; init; }

    /// <summary>Whether bots are users; null for no.</summary>
    public bool? Bots { get; init; }

    /// <summary>Null for the location alone.</summary>
    public IReadOnlyList<UserCovariate>? UserCovariates { get; init; }

    /// <summary>The marks of the edits that do not count.</summary>
    [JsonIgnore]
    public EditMarks LeftOut => (Minor == false ? EditMarks.Minor : 0) | (Reverts == false ? EditMarks.Revert : 0);

    public bool Has(UserCovariate covariate) =>
        UserCovariates?.Contains(covariate) ?? covariate == UserCovariate.Location;

    public string? LabelOf(string? country) => Labels?.GetValueOrDefault(country ?? "");
}

/// <param name="Name">The study's name.</param>
/// <param name="Levels">Null for the study's own.</param>
/// <param name="Replicates">Null for the default.</param>
/// <param name="Methods">Null for the default.</param>
internal sealed record StudySettings(
    string Name,
    IReadOnlyList<double>? Levels,
    int? Replicates,
    IReadOnlyList<Method>? Methods
)
{
    internal StudySpec Spec(FitOptions model)
    {
        StudySpec spec = new(Name, model with { Threads = 1 }) { Levels = Levels };
        return spec with { Replicates = Replicates ?? spec.Replicates, Methods = Methods ?? spec.Methods };
    }
}
