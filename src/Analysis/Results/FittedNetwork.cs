using System.Runtime.CompilerServices;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>A network with what a report needs of its fit, and the files that hold a fit.</summary>
/// <param name="Network">The network.</param>
/// <param name="Summary">The fit as a whole.</param>
/// <param name="Communities">By side, each node's community from 0.</param>
/// <param name="Confidence">By side, each node's probability for that community.</param>
public sealed record FittedNetwork(Network Network, FitSummary Summary, int[][] Communities, double[][] Confidence)
{
    public const string SummaryFile = "fit.json";
    public const string CommunitiesFile = "communities.csv";

    public int K => Summary.K;

    public FitDetail? Detail { get; init; }

    public static FittedNetwork Of(Network network, Fit fit, TimeSpan took) =>
        new(
            network,
            FitSummary.Of(network, fit, took),
            BySide(network, fit.Community),
            BySide(network, fit.Probability)
        );

    /// <summary>Fits a network, with its <see cref="Detail"/> if asked, and writes the fit into a folder.</summary>
    /// <remarks>The lower levels are found with the detail, and whenever K is chosen.</remarks>
    public static FittedNetwork Make(
        Network network,
        FitOptions options,
        bool detailed,
        string folder,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        long start = clock.GetTimestamp();
        Fit fit = BlockModel.Fit(network, options, cancellation);
        FittedNetwork fitted = Of(network, fit, clock.GetElapsedTime(start));
        fitted = fitted with { Summary = fitted.Summary with { Marks = CommunityMarks.Of(fitted) } };
        Directory.CreateDirectory(folder);
        if (detailed || options.K is null)
        {
            Hierarchy hierarchy = Hierarchy.Of(network, options, fit, cancellation);
            LevelsFile.Write(network, hierarchy, folder);
            double[]? scores = fitted.Summary.MatchedNmi is null
                ? null
                : [.. hierarchy.Levels.Select(level => Accuracy.Of(network, level, fit.Pins)!.MatchedNmi)];
            fitted = fitted with { Summary = fitted.Summary with { Levels = hierarchy.Sizes, LevelsNmi = scores } };
            fitted = detailed ? fitted.WithDetail(fit, hierarchy, options, cancellation) : fitted;
        }

        fitted.Detail?.Write(network, folder);
        JsonFile.Write(Path.Combine(folder, SummaryFile), fitted.Summary);
        WriteCommunities(network, fit, Path.Combine(folder, CommunitiesFile));
        return fitted;
    }

    public static FittedNetwork Read(Network network, string folder)
    {
        FitSummary summary = JsonFile.Read<FitSummary>(Path.Combine(folder, SummaryFile));
        using Table table = Table.Open(
            Path.Combine(folder, CommunitiesFile),
            new(new Column("community")),
            new(_ => { })
        );
        double[][] confidence = BySide(network, (_, _) => 0.0);
        int[][] communities = BySide(
            network,
            (side, node) =>
            {
                int community =
                    table.Read()
                    && CsvFile.Unguard(table[1]) == network.Nodes(side)[node].Id
                    && table.Whole(2) is > 0 and long number
                    && number <= summary.K
                        ? (int)number - 1
                        : throw table.Error("the fit is not of this network.");
                int column = summary.K > FitOptions.MostTabulated ? 3 : 3 + community;
                confidence[(int)side][node] = table.Number(column) ?? 0;
                return community;
            }
        );
        return new(network, summary, communities, confidence) { Detail = FitDetail.Read(network, folder) };
    }

    public int Community(Side side, int node) => Communities[(int)side][node];

    /// <summary>The positions of a side's nodes, by community.</summary>
    public ILookup<int, int> Members(Side side) =>
        Enumerable.Range(0, Network.Nodes(side).Count).ToLookup(node => Community(side, node));

    /// <summary>That of each community's nodes. Null without detail, and for an empty community.</summary>
    public double?[] MeanStabilities()
    {
        double[] sums = new double[K];
        int[] sizes = new int[K];
        for (int side = 0; Detail is not null && side < Communities.Length; side++)
        {
            foreach ((int node, int community) in Communities[side].Index())
            {
                // Without edges or covariates a node has no reason to stay anywhere.
                if (Network.Degree((Side)side, node) > 0 || Summary.CovariatesUsed != Covariates.None)
                {
                    sums[community] += Detail.Stability[side][node];
                    sizes[community]++;
                }
            }
        }

        return [.. sums.Zip(sizes, (sum, size) => size > 0 ? sum / size : (double?)null)];
    }

    private FittedNetwork WithDetail(Fit fit, Hierarchy hierarchy, FitOptions options, CancellationToken cancellation)
    {
        Stability stability = Stability.Of(Network, options, fit, cancellation);
        double[][] shares = BySide(Network, (side, node) => Math.Round(stability.Shares[(int)side][node], 3));
        FittedNetwork detailed = this with { Detail = new(hierarchy.Levels.Take(2).Last(), shares) };
        IReadOnlyList<Contribution> contributions = Contribution.Of(Network, options, fit, cancellation);
        string[] warnings = [.. Summary.Warnings, .. FitWarnings.Of(detailed, stability)];
        return detailed with
        {
            Summary = Summary with
            {
                Refits = stability.Refits,
                Contributions = contributions,
                Warnings = warnings,
                Names = CommunityNames.Of(this, Analysis.Community.Of(this)),
            },
        };
    }

    private static T[][] BySide<T>(Network network, Func<Side, int, T> value) =>
        Array.ConvertAll(
            Network.Sides,
            side => Enumerable.Range(0, network.Nodes(side).Count).Select(node => value(side, node)).ToArray()
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteCommunities(Network network, Fit fit, string path)
    {
        bool tabulated = fit.K <= FitOptions.MostTabulated;
        IEnumerable<string> columns = tabulated ? Enumerable.Range(1, fit.K).Select(k => $"p_{k}") : ["probability"];
        using CsvFile csv = new(path, ["side", "id", "community", .. columns]);
        Span<byte> digits = stackalloc byte[8];
        foreach (Side side in Network.Sides)
        {
            string name = side.Name();
            for (int node = 0; node < network.Nodes(side).Count; node++)
            {
                csv.Text(name).Text(network.Nodes(side).Utf8Id(node)).Number(fit.Community(side, node) + 1);
                ReadOnlySpan<double> row = tabulated ? fit.Probabilities(side, node) : [fit.Probability(side, node)];
                foreach (double probability in row)
                {
                    csv.Plain(Rounded(probability, digits));
                }

                csv.EndRow();
            }
        }
    }

    /// <summary>Six places, which is all that single-precision messages hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Rounded(double probability, Span<byte> digits)
    {
        int millionths = (int)Math.Round(probability * 1e6);
        if (millionths is <= 0 or >= 1_000_000)
        {
            return millionths <= 0 ? "0"u8 : "1"u8;
        }

        (digits[0], digits[1]) = ((byte)'0', (byte)'.');
        for (int place = 7; place > 1; place--, millionths /= 10)
        {
            digits[place] = (byte)('0' + (millionths % 10));
        }

        return digits;
    }
}
