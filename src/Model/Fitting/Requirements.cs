using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Holds options against a network. Each method throws if they ask for what it cannot give.</summary>
internal static class Requirements
{
    public static void Check(Network network, FitOptions options)
    {
        Require(network.EdgeCount > 0, "The network has no edges, so there is nothing to fit.");
        Require(
            options.Likelihood == Likelihood.Poisson || (options.Method != Method.Bp && !options.Weighted),
            "The Bernoulli likelihood needs the method variational or published, and no weights."
        );
        Require(
            options.Regularization is >= 0 and <= FitOptions.MostRegularization,
            $"The regularization must be a number from 0 to {FitOptions.MostRegularization}."
        );
    }

    /// <summary>Throws if K is more than the network, the method or the memory can hold.</summary>
    public static void CheckSize(this Problem problem)
    {
        (Network network, int k) = (problem.Network, problem.K);
        int smallerSide = Math.Min(network.Pages.Count, network.Users.Count);
        Require(
            k is >= 1 and <= FitOptions.MostCommunities,
            $"K must be from 1 to {FitOptions.MostCommunities}, not {k}."
        );
        Require(
            k <= smallerSide,
            $"K = {k} is more than a network of {network.Pages.Count} pages and {network.Users.Count} users can hold. "
                + $"Choose at most {smallerSide}."
        );
        if (problem.NeedsTables)
        {
            Require(
                k <= FitOptions.MostTabulated && (long)k * network.NodeCount <= Array.MaxLength,
                $"K = {k} is too large for this method, for general rates or for a fit without shares, which keep K "
                    + "numbers for each node. Use the method bp with its defaults."
            );
        }

        MemoryNeed.Check(problem);
    }

    public static Covariates CovariatesOf(Network network, FitOptions options)
    {
        if (!options.Method.TakesCovariates())
        {
            return Covariates.None;
        }

        Covariates available = Problem.Available(network);
        Covariates wanted = options.Covariates ?? available;
        Require(
            wanted == Covariates.None || wanted == available || available == Covariates.Both,
            $"Covariates of {Name(wanted)} were asked for, but the network has them for {Name(available)}."
        );
        Require(
            wanted != Covariates.None || options.Method != Method.Kmeans,
            "The method kmeans needs covariates, and this fit has none."
        );
        return wanted;

        static string Name(Covariates sides) =>
            sides switch
            {
                Covariates.Both => "both sides",
                Covariates.None => "neither side",
                Covariates.Pages => "the pages",
                _ => "the users",
            };
    }

    public static int[]?[] PinsOf(Network network, FitOptions options, int k)
    {
        string[] labels = [.. options.Pins.Select(pin => pin.Label).Distinct().Order(StringComparer.Ordinal)];
        Require(labels.Length <= k, $"The pins name {labels.Length} communities, which is more than K = {k}.");
        int[]?[] pins = [null, null];
        foreach (Pin pin in options.Pins)
        {
            int[] side = pins[(int)pin.Side] ??= [.. Enumerable.Repeat(-1, network.Nodes(pin.Side).Count)];
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pin.Node, (uint)side.Length, nameof(pin.Node));
            int community = Array.IndexOf(labels, pin.Label);
            if (side[pin.Node] >= 0 && side[pin.Node] != community)
            {
                throw new InvalidDataException($"\"{network.Nodes(pin.Side)[pin.Node].Id}\" is pinned to two labels.");
            }

            side[pin.Node] = community;
        }

        return pins;
    }

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new InvalidDataException(problem);
        }
    }
}
