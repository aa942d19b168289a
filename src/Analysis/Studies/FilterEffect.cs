using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>What becomes of a recipe's communities when one choice is changed.</summary>
/// <param name="Variant">The choice, as a recipe would write it.</param>
public sealed record FilterEffect(string Variant)
{
    /// <summary>A community survives if a variant has one that holds this share of the pages of the two.</summary>
    private const double LeastOverlap = 0.5;

    /// <summary>Why the data cannot support the variant; null if it was fitted.</summary>
    public string? Unsupported { get; init; }

    public int Pages { get; init; }

    public int Users { get; init; }

    public int K { get; init; }

    /// <summary>The adjusted mutual information with the recipe's communities, on the pages of both.</summary>
    public double Agreement { get; init; }

    /// <summary>The recipe's communities that survive, from 1.</summary>
    public IReadOnlyList<int> Survivors { get; init; } = [];

    public static FilterEffect Of(string variant, FittedNetwork own, Graph.Network network, Fit fit)
    {
        Dictionary<string, int> there = network.Pages.Select(page => page.Id).Zip(fit.Labels[0]).ToDictionary();
        int[] after = [.. own.Network.Pages.Select(page => there.GetValueOrDefault(page.Id, -1))];
        (int Before, int After)[] both = [.. own.Communities[0].Zip(after).Where(page => page.Second >= 0)];
        Dictionary<int, int> before = both.CountBy(page => page.Before).ToDictionary();
        Dictionary<int, int> now = both.CountBy(page => page.After).ToDictionary();

        // What is left of one community agrees with itself.
        bool isTrivial = before.Count < Math.Min(2, own.K);
        return new(variant)
        {
            Pages = network.Pages.Count,
            Users = network.Users.Count,
            K = fit.K,
            Agreement = isTrivial ? 0 : Math.Round(Contingency.Between([own.Communities[0]], [after]).Ami(), 4),
            Survivors =
            [
                .. from cell in both.CountBy(page => page)
                where cell.Value >= LeastOverlap * (before[cell.Key.Before] + now[cell.Key.After] - cell.Value)
                orderby cell.Key.Before
                group cell by cell.Key.Before + 1 into community
                select community.Key,
            ],
        };
    }
}
