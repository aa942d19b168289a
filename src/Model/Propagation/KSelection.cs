using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Chooses K by the penalised evidence of the edges under planted rates. The likelihood of the covariates rises with
/// every K, because places cluster inside countries, so it is never scored. The edges alone choose first. Covariates
/// can then reveal communities that the edges alone are too sparse to show: K rises for as long as each further one
/// makes the edges more likely given the covariates.
/// </summary>
internal sealed class KSelection(Network network, FitOptions options, CancellationToken cancellation)
{
    /// <summary>How many K past the best are tried, since a poor start can dent the curve.</summary>
    private const int Patience = 3;

    /// <summary>How far to look while nothing has been found. Many weak communities do not show at a small K.</summary>
    private const int Horizon = 10;

    private const int LargestChosen = 64;

    private readonly List<KScore> _scores = [];

    public IReadOnlyList<KScore> Scores => _scores;

    public int Choose()
    {
        int largest = Math.Min(LargestChosen, Math.Min(network.Pages.Count, network.Users.Count));
        int smallest = Math.Max(1, options.Pins.Select(pin => pin.Label).Distinct().Count());
        KScore best = Try(smallest, Covariates.None);
        for (int k = smallest + 1; k <= Math.Min(largest, best.Score > 0 ? best.K + Patience : Horizon); k++)
        {
            best = Try(k, Covariates.None) is { } next && next.Score > best.Score ? next : best;
        }

        Covariates covariates = options.Covariates ?? Problem.Available(network);
        if (covariates == Covariates.None || options.Method is Method.Bisc or Method.Scp)
        {
            return best.K;
        }

        best = Try(best.K, covariates);
        while (best.K < largest && Try(best.K + 1, covariates) is { } next && next.Score > best.Score)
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
        };
        double evidence = BeliefPropagation.Solve(new(network, trial, k, cancellation)).Evidence;
        _scores.Add(new(k, evidence, covariates != Covariates.None));
        return _scores[^1];
    }
}
