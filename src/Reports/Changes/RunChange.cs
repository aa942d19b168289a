namespace MbiSbm.Reports;

/// <summary>How a scheduled run differs from the one before it.</summary>
/// <param name="Order">For each number, the community that takes it, counted from the largest.</param>
/// <param name="Pages">What happened to the pages; null in the first run.</param>
/// <param name="Users">What happened to the users; null in the first run.</param>
/// <param name="MovedPages">The ids of the first few pages that changed community.</param>
/// <param name="History">Every run so far, this one last.</param>
public sealed record RunChange(
    int[] Order,
    SideChange? Pages,
    SideChange? Users,
    IReadOnlyList<string> MovedPages,
    IReadOnlyList<RunPoint> History
);

public sealed record SideChange(int Came, int Went, int Moved, int Stayed);

/// <param name="Run">The name of the run's snapshot.</param>
/// <param name="MatchedNmi">Its matched NMI against the labels.</param>
/// <param name="Agreement">Its matched NMI against the run before, on the nodes that both have.</param>
public sealed record RunPoint(string Run, double? MatchedNmi, double? Agreement);
