namespace MbiSbm.Model;

/// <summary>
/// How hard a fit works. Each kind of work is repeated until it has read about so many edges, so a small network is
/// searched many times and a large one as few times as will do. The clock takes no part, so that a fit repeats.
/// </summary>
internal readonly record struct SearchEffort(int Edges)
{
    public static SearchEffort Usual => new(400_000);

    /// <summary>For the many fits that serve one answer.</summary>
    public static SearchEffort Brief => new(5_000);

    /// <summary>The pairs of searches, of which each reads a network some twenty times.</summary>
    public int SearchPairs(int edges) => Repeats(2.0 * edges, 1, 8);

    /// <summary>Whether clusters of every size move once more at the end, which takes the most memory.</summary>
    public bool Improves(int edges) => edges < 10L * Edges;

    /// <summary>The rungs of the ladders that belief propagation weighs.</summary>
    public int Rungs(int edges) => Repeats(edges, 1, 12);

    /// <summary>The sweeps after which starts are compared.</summary>
    public int TrialSweeps(int edges) => Repeats(edges / 4.0, 5, 30);

    /// <summary>The sweeps of the last run between two checks of its progress.</summary>
    public int Stretch(double edges) => Repeats(edges / 16, 4, 200);

    private int Repeats(double cost, int least, int most) => (int)Math.Clamp(Edges / Math.Max(1, cost), least, most);
}
