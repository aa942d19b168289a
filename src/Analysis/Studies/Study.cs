using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>A study: at each level, a number of draws, each fitted by every method.</summary>
public abstract class Study(StudySpec spec)
{
    public const string DegreeCorrection = "degree-correction";

    public static IEnumerable<string> Simulations => SimulationStudy.Names;

    public StudySpec Spec => spec;

    /// <summary>Whether fits are scored against labels, and not against a fit of the whole network.</summary>
    public virtual bool HasLabels => true;

    public IReadOnlyList<double> Levels => [.. (spec.Levels ?? DefaultLevels).Distinct().Order()];

    protected abstract IReadOnlyList<double> DefaultLevels { get; }

    /// <param name="spec">The study.</param>
    /// <param name="network">The network to perturb; a simulation has none.</param>
    /// <param name="cancellation">Stops the fits.</param>
    public static Study Of(StudySpec spec, Network? network, CancellationToken cancellation) =>
        spec.Replicates is < 1 or > 100_000 ? throw new InvalidDataException("The replicates must be from 1 to 100000.")
        : network is null ? new SimulationStudy(spec)
        : new NetworkStudy(spec, network, cancellation);

    /// <summary>The seed comes from the draw's own name, so no other level, method or thread can change it.</summary>
    public int SeedOf(double level, int number) =>
        Seeds.Derive(spec.Model.Seed, FormattableString.Invariant($"{spec.Name}/{level}/{number}"));

    /// <summary>A fitted draw to show beside the results, if the study has one.</summary>
    public virtual FittedNetwork? Example(CancellationToken cancellation) => null;

    /// <summary>Makes one draw and all its fits.</summary>
    public abstract List<Replicate> Run(double level, int number, CancellationToken cancellation);

    /// <summary>Fits and scores, on one thread. A fit that fails becomes a row like any other.</summary>
    protected Replicate Attempt(
        (string Method, string Covariates, double Level, int Number) name,
        Network network,
        FitOptions options,
        Func<Fit, (double Nmi, double Misclassification)?> score,
        CancellationToken cancellation
    )
    {
        int seed = SeedOf(name.Level, name.Number);
        Replicate row = new(
            name.Method,
            name.Covariates,
            name.Level,
            name.Number,
            seed,
            network.AverageDegree,
            null,
            null,
            false,
            null
        );
        try
        {
            Fit fit = BlockModel.Fit(network, options with { Seed = seed, Threads = 1, Brief = true }, cancellation);
            return score(fit) is (double nmi, double wrong)
                ? row with { Nmi = nmi, Misclassification = wrong, Converged = fit.Converged }
                : row with { Error = "No node can be scored." };
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return row with { Error = error.Message };
        }
    }

    protected static (double, double)? AgainstLabels(Network network, Fit fit) =>
        Accuracy.Of(network, fit) is { } accuracy ? (accuracy.MatchedNmi, accuracy.Misclassification) : null;
}
