namespace MbiSbm.Model;

/// <summary>Where belief propagation went from one start.</summary>
/// <param name="Name">The kind of start.</param>
/// <param name="Labels">Each node's most probable community, by side.</param>
/// <param name="Score">The Bethe log-likelihood of the edges and the covariates.</param>
/// <param name="Evidence">The penalised log p(A | X), above that of a single community.</param>
/// <param name="Separation">How cleanly the labels part the edges.</param>
internal sealed record Ending(string Name, int[][] Labels, double Score, double Evidence, Separation Separation)
{
    /// <summary>Labels that agree at least this well, in matched NMI, are one answer.</summary>
    public const double SameAnswer = 0.7;

    /// <summary>An answer whose merit is within this of another's came close to it.</summary>
    public const double Close = 0.1;

    /// <summary>A smaller gain in merit is an accident of the seed, so the earlier start keeps the lead.</summary>
    private const double Margin = 0.01;

    /// <summary>Covariates may not trade more of the clarity than this for evidence.</summary>
    private const double LeastClarityKept = 0.85;

    public bool HoldsCovariates { get; init; }

    public double Merit => Separation.Merit(Evidence);

    /// <summary>Whether this is the better answer to the edges.</summary>
    public bool Beats(Ending other) => Merit > other.Merit + Margin;

    /// <summary>
    /// Whether this end of a start from the covariates is the better answer. Their likelihood favours even cuts as that
    /// of the edges does, so it is not enough to have the higher score: it must keep a share of the evidence too.
    /// </summary>
    public bool Displaces(Ending other, double evidenceKept) =>
        Score > other.Score
        && Evidence > evidenceKept * other.Evidence
        && Separation.Clarity >= LeastClarityKept * other.Separation.Clarity;

    public double Agreement(Ending other) => Contingency.Between(Labels, other.Labels).Nmi();

    /// <summary>Whether this is much the same answer, and not much worse.</summary>
    public bool Resembles(Ending other) => Merit > other.Merit - (2 * Close) && Agreement(other) >= 0.5;

    /// <summary>Whether this is another answer, and nearly as good.</summary>
    public bool Rivals(Ending kept) => Evidence > 0 && Merit > kept.Merit - Close && Agreement(kept) < SameAnswer;
}
