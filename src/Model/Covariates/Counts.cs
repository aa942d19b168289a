using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>A side's sparse counts, such as words or hours.</summary>
internal sealed class Counts(Side side, FeatureCounts counts)
    : Discrete(side, "features", counts.Rows, counts.Names.Count);
