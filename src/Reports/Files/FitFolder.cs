using System.Runtime.CompilerServices;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>Writes the files of a fit, and reads them back.</summary>
public static class FitFolder
{
    public const string SummaryFile = "fit.json";

    private const string ExplanationsFile = "explanations.csv";

    /// <summary>Those of a fit with a report.</summary>
    public static IReadOnlyList<string> Files { get; } =
        [
            NodeFile.Nodes.Name,
            NodeFile.Communities.Name,
            NodeFile.Levels.Name,
            NodeFile.Detail.Name,
            NodeFile.Stability.Name,
            ExplanationsFile,
            UserShares.FileName,
            SummaryFile,
        ];

    public static void Write(FittedNetwork fitted, Fit fit, string folder)
    {
        Network network = fitted.Network;
        JsonFile.Write(Path.Combine(Directory.CreateDirectory(folder).FullName, SummaryFile), fitted.Summary);
        WriteCommunities(network, fit, folder);
        IEnumerable<string> columns = fitted.Levels.Select((_, level) => $"level_{level + 1}");
        if (fitted.Summary.Levels is not null)
        {
            NodeFile.Levels.Write(network, folder, columns, (csv, side, node) =>
            {
                foreach (int[][] level in fitted.Levels)
                {
                    csv.Number(level[(int)side][node] + 1);
                }
            });
        }

        if (fitted is { Stability: { } stability, Subcommunities: { } parts })
        {
            NodeFile.Detail.Write(network, folder, ["subcommunity", "stability"], (csv, side, node) =>
                csv.Number(parts[(int)side][node] + 1).Number(stability[(int)side][node])
            );
            NodeFile.Stability.Write(network, folder, columns, (csv, side, node) =>
            {
                foreach (double[][] level in fitted.LevelStability)
                {
                    csv.Number(level[(int)side][node]);
                }
            });
            WriteNodes(fitted, folder);
            UserShares.Write(fitted, folder);
            WriteExplanations(fitted.Summary.Explanations ?? [], folder);
        }
    }

    public static void WriteNodes(FittedNetwork fitted, string folder)
    {
        List<NodeField> fields = NodeField.All(fitted.Network, fitted);
        NodeFile.Nodes.Write(fitted.Network, folder, fields.Select(field => field.Name), (csv, side, node) =>
        {
            foreach (NodeField field in fields)
            {
                csv.Value(field.Value(side, node));
            }
        });
    }

    /// <summary>Deletes the files that only a fit with a report has, if an earlier one left them.</summary>
    public static void WithdrawDetail(string folder)
    {
        if (NodeFile.Nodes.Withdraw(folder))
        {
            File.Delete(Path.Combine(folder, ExplanationsFile));
            File.Delete(Path.Combine(folder, UserShares.FileName));
        }

        NodeFile.Detail.Withdraw(folder);
        NodeFile.Stability.Withdraw(folder);
    }

    public static FitSummary Summary(string folder) => JsonFile.Read<FitSummary>(Path.Combine(folder, SummaryFile));

    public static FittedNetwork Read(Network network, string folder)
    {
        T[][] Room<T>() => Array.ConvertAll(Network.Sides, side => new T[network.Nodes(side).Count]);
        static int Number(Table table, int column, int most) =>
            table.Whole(column) is > 0 and long number && number <= most
                ? (int)number - 1
                : throw table.Error("the fit is not of this network.");
        FittedNetwork fitted = new(network, Summary(folder), Room<int>(), Room<double>());
        NodeFile.Communities.Read(network, folder, (table, side, node) =>
        {
            int community = fitted.Communities[side][node] = Number(table, 2, fitted.K);
            fitted.Confidence[side][node] = table.Number(fitted.K > FitOptions.MostTabulated ? 3 : 3 + community) ?? 0;
        });
        if (NodeFile.Detail.IsIn(folder))
        {
            // Before there were levels, the second was in this file alone.
            fitted = fitted with { Levels = [fitted.Communities, Room<int>()], Stability = Room<double>() };
            NodeFile.Detail.Read(network, folder, (table, side, node) =>
            {
                fitted.Levels[1][side][node] = Number(table, 2, network.NodeCount);
                fitted.Stability[side][node] = table.Number(3) ?? 0;
            });
        }

        if (fitted.Summary.Levels is { } sizes && NodeFile.Levels.IsIn(folder))
        {
            fitted = fitted with { Levels = [.. sizes.Select(_ => Room<int>())] };
            NodeFile.Levels.Read(network, folder, (table, side, node) =>
            {
                for (int level = 0; level < sizes.Count; level++)
                {
                    fitted.Levels[level][side][node] = Number(table, 2 + level, network.NodeCount);
                }
            });
        }

        return fitted;
    }

    internal static IEnumerable<string> ProbabilityColumns(int k) =>
        k <= FitOptions.MostTabulated ? Enumerable.Range(1, k).Select(number => $"p_{number}") : ["probability"];

    private static void WriteCommunities(Network network, Fit fit, string folder)
    {
        bool tabulated = fit.K <= FitOptions.MostTabulated;
        NodeFile.Communities.Write(network, folder, ["community", .. ProbabilityColumns(fit.K)], (csv, side, node) =>
            Rounded(
                csv.Number(fit.Community(side, node) + 1),
                tabulated ? fit.Probabilities(side, node) : [fit.Probability(side, node)]
            )
        );
    }

    /// <summary>Six places, which is all that single-precision messages hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rounded(CsvFile csv, ReadOnlySpan<double> probabilities)
    {
        Span<byte> digits = stackalloc byte[8];
        "0."u8.CopyTo(digits);
        foreach (double probability in probabilities)
        {
            int millionths = (int)Math.Round(probability * 1e6);
            for (int place = 7, rest = millionths; place > 1; place--, rest /= 10)
            {
                digits[place] = (byte)('0' + (rest % 10));
            }

            csv.Plain(millionths <= 0 ? "0"u8 : millionths >= 1_000_000 ? "1"u8 : digits);
        }
    }

    private static void WriteExplanations(IEnumerable<Explanation> all, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, ExplanationsFile), ["side", "attribute", "accuracy", "baseline"]);
        foreach (Explanation one in all)
        {
            csv.Row(one.Side.Name(), one.Attribute.Name(), one.Accuracy, one.Baseline);
        }
    }
}
