using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>Fits a slice: first by itself, which any machine can do, and then from the slice before.</summary>
public static class SliceFit
{
    /// <summary>
    /// For its first two levels and each side, each node's community. There are none without structure.
    /// </summary>
    public static int[][][] Alone(Network network, FitOptions options, CancellationToken cancellation)
    {
        if ((options.K ?? 2) > Math.Min(network.Pages.Count, network.Users.Count))
        {
            return [];
        }

        options = Suiting(network, options);
        Fit fit = BlockModel.Fit(network, options, cancellation);
        return fit.HasStructure == false || Compact(fit.Labels).Max(side => side.Max()) == 0 ? []
            : options.K is null ? [.. BlockModel.Levels(network, options, fit, cancellation).Take(2).Select(Compact)]
            : [Compact(fit.Labels)];
    }

    /// <summary>
    /// Nodes start where they were. The slice's own fit says which communities there are, but two that it joins are
    /// kept
    /// apart while the edges still part them, and a part of one stands alone only once the edges have come to part it.
    /// </summary>
    internal static int[][] Following(
        (Network Network, Comparison Change) before,
        Network network,
        int[][][] alone,
        FitOptions options,
        CancellationToken cancellation
    )
    {
        Comparison change = before.Change;
        Succession succession = new(before.Network, network, change);
        int[][] start = Array.ConvertAll(alone[0], side => side.ToArray());
        int k = change.After.K;
        int?[] carried = [.. succession.Heirs];
        for (int old = 0; options.K is null && old < carried.Length; old++)
        {
            carried[old] ??= succession.Joining(old) is { Lasts: true } ? k++ : null;
        }

        foreach (Passage node in change.Passages.Where(node => node.IsInBoth))
        {
            if (
                succession.Ancestors[change.To(node)!.Value] is not null
                && carried[change.From(node)!.Value] is { } kept
            )
            {
                start[(int)node.Side][node.After] = kept;
            }
        }

        foreach (int part in alone.Length > 1 ? NewParts(succession, change.After, alone[1][0]) : [])
        {
            for (int side = 0; side < start.Length; side++)
            {
                start[side] = [.. start[side].Zip(alone[1][side], (community, own) => own == part ? k : community)];
            }

            k++;
        }

        if (k > Math.Min(network.Pages.Count, network.Users.Count))
        {
            return alone[0];
        }

        FitOptions warm = Suiting(network, options) with
        {
            K = k,
            Brief = true,
            StartingCommunity = (side, node) => start[(int)side][node],
        };
        Fit fit = BlockModel.Fit(network, warm, cancellation);
        return fit.HasStructure == false ? alone[0] : Compact(fit.Labels);
    }

    /// <summary>The communities of the second level that have parted from the larger rest of theirs.</summary>
    private static IEnumerable<int> NewParts(Succession succession, Partition top, int[] parts) =>
        top.Communities[0]
            .Zip(parts)
            .GroupBy(page => page.First, page => page.Second)
            .Where(family => succession.Ancestors[family.Key] is not null)
            .SelectMany(family =>
                family
                    .CountBy(part => part)
                    .OrderByDescending(part => part.Value)
                    .Skip(1)
                    .Select(part => part.Key)
                    .Where(
                        part =>
                            succession.Parting(
                                succession.Ancestors[family.Key]!.Value,
                                page => parts[page] == part
                            ).IsOnlyHere
                    )
            );

    /// <summary>A slice may lack covariates that the whole window has.</summary>
    private static FitOptions Suiting(Network network, FitOptions options)
    {
        Covariates available = BlockModel.Available(network);
        Covariates wanted = options.Covariates ?? available;
        return options with
        {
            Method = Method.Bp,
            Likelihood = Likelihood.Poisson,
            Start = Start.Auto,
            Covariates =
                available == Covariates.Both
                || wanted == available ? wanted : wanted == Covariates.Both ? available : Covariates.None,
        };
    }

    /// <summary>The same without the numbers that no node has.</summary>
    private static int[][] Compact(int[][] labels)
    {
        int[] used = [.. labels.SelectMany(side => side).Distinct().Order()];
        return Array.ConvertAll(labels, side => Array.ConvertAll(side, label => used.BinarySearch(label)));
    }
}
