namespace MbiSbm.Model;

/// <summary>Where belief propagation went from one start.</summary>
internal sealed class Ending
{
    /// <summary>A smaller gain in merit is an accident of the seed, so the earlier start keeps the lead.</summary>
    public const double Margin = 0.01;

    /// <summary>Labels that agree at least this well, in matched NMI, are one answer.</summary>
    private const double SameAnswer = 0.7;

    /// <summary>An answer whose merit is within this of another's came close to it.</summary>
    private const double Close = 0.1;

    /// <summary>Below this clarity most edges are noise.</summary>
    private const double Blurred = 0.6;

    public Ending(string name, Propagator run, Problem problem)
    {
        Name = name;
        Labels = run.Labels();
        Score = run.Score;
        Evidence = run.Evidence();
        Penalty = run.Penalty();
        Masses = Separation.Masses(problem.Network, Labels, problem.K);
        Separation = Separation.Of(Masses);
    }

    /// <summary>The kind of start.</summary>
    public string Name { get; }

    /// <summary>Each node's most probable community, by side.</summary>
    public int[][] Labels { get; }

    /// <summary>The Bethe log-likelihood of the edges and the covariates.</summary>
    public double Score { get; }

    /// <summary>log p(A | X) above that of a single community, less the <see cref="Penalty"/>.</summary>
    public double Evidence { get; }

    public double Penalty { get; }

    public Mass[] Masses { get; }

    /// <summary>How cleanly the labels part the edges.</summary>
    public Separation Separation { get; }

    public bool HoldsCovariates { get; init; }

    public double Merit => Separation.Merit(Evidence);

    public bool IsBlurred => Separation.Clarity < Blurred;

    /// <summary>Whether this is the better answer to the edges.</summary>
    public bool Beats(Ending other) => Merit > other.Merit + Margin;

    public double Agreement(Ending other) => other == this ? 1 : Contingency.Between(Labels, other.Labels).Nmi();

    /// <summary>Whether this is much the same answer, and not much worse.</summary>
    public bool Resembles(Ending other) => Merit > other.Merit - (2 * Close) && Agreement(other) >= 0.5;

    /// <summary>Whether this is another answer, and nearly as good.</summary>
    public bool Rivals(Ending kept) => Evidence > 0 && Merit > kept.Merit - Close && Agreement(kept) < SameAnswer;
}
