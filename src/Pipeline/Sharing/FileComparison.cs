using MbiSbm.Analysis;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Compares a saved result with the same one computed again.</summary>
internal static class FileComparison
{
    /// <summary>Across processors: the share of nodes that may change community, and how far an NMI may move.</summary>
    public const double Tolerance = 0.01;

    /// <summary>How they differ, or null if they agree.</summary>
    public static string? Of(string saved, string again, bool exact) =>
        !File.Exists(saved) ? "computed, and not in the folder"
        : exact ? FirstDifferentLine(saved, again)
        : Path.GetFileName(saved) switch
        {
            string name when name == NodeFile.Communities.Name => Communities(
                Values(saved, "community"),
                Values(again, "community")
            ),
            FitFolder.SummaryFile => Scores(
                [JsonFile.Read<FitSummary>(saved).MatchedNmi],
                [JsonFile.Read<FitSummary>(again).MatchedNmi]
            ),
            "summary.csv" => Scores(Values(saved, "mean"), Values(again, "mean")),
            _ => null,
        };

    /// <summary>Whether two results that differ may do so because of the search.</summary>
    public static bool IsOfSearch(string saved, string again)
    {
        static bool Searches(string method) => method is "bp" or "variational";
        if (Path.GetFileName(saved) != "summary.csv")
        {
            FitSummary fit = FitFolder.Summary(Path.GetDirectoryName(again)!);
            return Searches(fit.Method.Name());
        }

        return Scores(Values(saved, "mean", Searches), Values(again, "mean", Searches)) is null;
    }

    /// <summary>The time that a fit took is no result.</summary>
    private static string? FirstDifferentLine(string saved, string again)
    {
        static IEnumerable<string?> Lines(string path) =>
            File.ReadLines(path)
                .Select(line => line.StartsWith("  \"seconds\":", StringComparison.Ordinal) ? "" : line)
                .Append(null);
        return
            Lines(saved)
                .Zip(Lines(again))
                .Select((pair, index) => pair.First == pair.Second ? 0 : index + 1)
                .FirstOrDefault(line => line > 0)
                is > 0
                    and int first
            ? $"line {first} differs from what was computed again"
            : null;
    }

    /// <summary>Two communities of nearly one size may swap numbers, so they are matched first.</summary>
    private static string? Communities(List<double?> saved, List<double?> again)
    {
        if (
            saved.Count != again.Count
            || saved.Exists(number => number is not (>= 1 and <= Model.FitOptions.MostCommunities))
        )
        {
            return "it does not list the network's nodes";
        }

        static int[][] Numbers(List<double?> values) =>
            [
                [.. values.Select(value => (int)value!)],
            ];
        double moved = Model.Contingency.Between(Numbers(saved), Numbers(again)).Misclassification();
        return moved > Tolerance ? $"{moved:0.0%} of the nodes are in another community" : null;
    }

    private static string? Scores(List<double?> saved, List<double?> again) =>
        saved.Count == again.Count
        && saved.Zip(again).All(pair => Math.Abs((pair.First ?? -1) - (pair.Second ?? -1)) <= Tolerance)
            ? null
            : $"an NMI differs by more than {Tolerance}";

    private static List<double?> Values(string path, string name, Func<string, bool>? skipsRowOf = null)
    {
        Column column = new(name);
        using Table table = Table.Open(path, new(column), new(_ => { }));
        List<double?> values = [];
        for (int position = table.Find(column); table.Read();)
        {
            if (skipsRowOf?.Invoke(table[0]) != true)
            {
                values.Add(table.Number(position));
            }
        }

        return values;
    }
}
