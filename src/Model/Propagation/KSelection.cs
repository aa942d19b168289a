using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Chooses K by the penalised evidence of the edges under planted rates. The likelihood of the covariates rises with
/// every K, because places cluster inside countries, so it is never scored. The edges alone choose first. Covariates
/// can then reveal communities that the edges alone are too sparse to show: K rises for as long as each further one
/// scores higher given the covariates.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="options">The options of the fit.</param>
/// <param name="level">The level of the communities that are sought.</param>
/// <param name="cancellation">Stops the choice.</param>
internal sealed class KSelection(
    Network network,
    FitOptions options,
    KSelection.Level level,
    CancellationToken cancellation
)
{
    /// <summary>How many K past the best are tried, since a poor start can dent the curve.</summary>
    private const int Patience = 3;

    private readonly List<KScore> _scores = [];

    public IReadOnlyList<KScore> Scores => _scores;

    public int Choose()
    {
        int largest = Math.Min(level.Most, Math.Min(network.Pages.Count, network.Users.Count));
        int smallest = Math.Max(1, options.Pins.Select(pin => pin.Label).Distinct().Count());
        KScore best = Try(smallest, Covariates.None);
        for (int k = smallest + 1; k <= Math.Min(largest, best.Score > 0 ? best.K + Patience : level.Horizon); k++)
        {
            best = Try(k, Covariates.None) is { } next && next.Merit > best.Merit ? next : best;
        }

        Covariates covariates = options.Covariates ?? Problem.Available(network);
        if (covariates == Covariates.None || options.Method is Method.Bisc or Method.Scp)
        {
            return best.K;
        }

        best = Try(best.K, covariates);
        while (best.K < largest && Try(best.K + 1, covariates) is { } next && next.Merit > best.Merit)
        {
            best = next;
        }

        return best.K;
    }

    private KScore Try(int k, Covariates covariates)
    {
        FitOptions trial = options with
        {
            Method = Method.Bp,
            Covariates = covariates,
            Connectivity = Connectivity.Planted,
            Likelihood = Likelihood.Poisson,
            Start = Start.Auto,
            StartingCommunity = null,
            Brief = true,
        };
        Ending best = BeliefPropagation.Solve(new(network, trial, k, cancellation)).Winner;
        (double evidence, double entropy) = (best.Evidence, Math.Max(best.Separation.Entropy, 1e-3));
        _scores.Add(new(k, evidence, covariates != Covariates.None)
        {
            Merit = evidence > 0 ? evidence / Math.Pow(entropy, level.EntropyPower) : evidence,
        });
        return _scores[^1];
    }

    /// <param name="EntropyPower">K is chosen by the evidence over this power of the entropy H.</param>
    /// <param name="Horizon">How far to look while nothing is found. Many weak communities hide at a small K.</param>
    /// <param name="Most">The largest K.</param>
    internal sealed record Level(double EntropyPower, int Horizon, int Most)
    {
        /// <summary>
        /// The evidence goes on rising as a wiki is cut into its offices, but less than in step with H. The top level
        /// ends where that begins.
        /// </summary>
        public static Level Top { get; } = new(0.8, 10, 64);

        /// <summary>Inside a community, where parts are expected to touch.</summary>
        public static Level Lower(int most) => new(0.5, 4, most);
    }
}
