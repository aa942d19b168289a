namespace MbiSbm.Analysis;

/// <summary>How a scheduled run differs from the one before it.</summary>
/// <param name="Order">For each number, the community that takes it, counted from the largest.</param>
/// <param name="Pages">What happened to the pages; null in the first run.</param>
/// <param name="Users">What happened to the users; null also if they could not be followed.</param>
/// <param name="MovedPages">The ids of the first few pages that changed community.</param>
/// <param name="History">Every run so far, this one last.</param>
public sealed record RunChange(
    int[] Order,
    SideChange? Pages,
    SideChange? Users,
    IReadOnlyList<string> MovedPages,
    IReadOnlyList<RunPoint> History
)
{
    /// <summary>The number of the first community. It is 1 in files, but 0 in those of early releases.</summary>
    public int CountsFrom { get; init; }

    public RunChange CountingFrom(int first)
    {
        int[] Shifted(int[] numbers) => Array.ConvertAll(numbers, number => number + first - CountsFrom);
        RunPoint Of(RunPoint run) =>
            run with
            {
                Period = run.Period?.Shifted(first - CountsFrom),
                Numbers = run.Numbers is null ? null : Shifted(run.Numbers),
            };
        return this with { CountsFrom = first, Order = Shifted(Order), History = [.. History.Select(Of)] };
    }
}

public sealed record SideChange(int Came, int Went, int Moved, int Stayed);

/// <param name="Run">The name of the run's snapshot.</param>
/// <param name="MatchedNmi">Its matched NMI against the labels.</param>
/// <param name="Agreement">Its matched NMI against the run before, on the nodes that both have.</param>
public sealed record RunPoint(string Run, double? MatchedNmi, double? Agreement)
{
    /// <summary>By side, each community's size. Runs of early versions have none of these three.</summary>
    public int[][]? Sizes { get; init; }

    public SideChange? Pages { get; init; }

    public SideChange? Users { get; init; }

    /// <summary>Its window, and what became of the communities since the run before.</summary>
    public Period? Period { get; init; }

    /// <summary>For each of its communities, the number that it keeps on the timeline while it lasts.</summary>
    public int[]? Numbers { get; init; }

    /// <summary>The day on which its window ends, or else that of the run.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public string Until => (Period?.To ?? Run).Split('T')[0];
}
