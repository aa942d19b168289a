using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Benchmarks;

/// <summary>Matched NMI on every real labelled network, as a Markdown table. All are given K.</summary>
internal static class AccuracyJob
{
    public static void Measure()
    {
        if (Race.Data("networks") is not { } data)
        {
            return;
        }

        Console.WriteLine(
            "| Network | K | `bp` | `variational` | `bisc` | scikit-learn | graph-tool | With covariates |"
        );
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        List<double[]> rows = [];
        foreach (string folder in Directory.GetDirectories(data).Order(StringComparer.Ordinal))
        {
            Network network = NetworkFile.Read(folder);
            int k = network.Pages.Concat(network.Users).Select(node => node.Label).OfType<string>().Distinct().Count();
            double Nmi(Method method, Covariates? covariates) =>
                Accuracy
                    .Of(
                        network,
                        BlockModel.Fit(
                            network,
                            new()
                            {
                                K = k,
                                Method = method,
                                Covariates = covariates,
                            }
                        )
                    )!
                    .MatchedNmi;

            rows.Add([
                Nmi(Method.Bp, Covariates.None),
                Nmi(Method.Variational, Covariates.None),
                Nmi(Method.Bisc, Covariates.None),
                Race.PeerFit("sklearn", folder, k).Result!.Value,
                Race.PeerFit("graph-tool", folder, k).Result!.Value,
            ]);
            double? helped = network.Pages.HasCovariates || network.Users.HasCovariates ? Nmi(Method.Bp, null) : null;
            Console.WriteLine($"| {Path.GetFileName(folder)} | {k} | {Cells(rows[^1])} | {helped:0.000} |");
        }

        Console.WriteLine($"| Mean | | {Cells(rows[0].Select((_, column) => rows.Average(row => row[column])))} | |");
    }

    private static string Cells(IEnumerable<double> values) => string.Join(" | ", values.Select(one => $"{one:0.000}"));
}
