namespace MbiSbm.Model;

/// <summary>How hard to search. It follows the number of edges alone, never the clock, so that a fit repeats.</summary>
/// <param name="Ensembles">The most ensembles.</param>
/// <param name="Founders">The fresh partitions of each.</param>
/// <param name="Rounds">The most rounds of each.</param>
internal sealed record SearchEffort(int Ensembles, int Founders, int Rounds)
{
    /// <summary>Enough to learn whether a search finds what the spectrum does not.</summary>
    public static SearchEffort Glance(int edges) => new(1, Math.Clamp(400_000 / edges, 1, 2), 0);

    public static SearchEffort Thorough(int edges) =>
        new(
            Math.Clamp(250_000 / edges, 1, 7),
            Math.Clamp(1_000_000 / edges, 2, 8),
            Math.Clamp(1_000_000 / edges, 1, 30)
        );
}
