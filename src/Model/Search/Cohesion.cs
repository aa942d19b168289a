namespace MbiSbm.Model;

/// <summary>How well communities hold their ties.</summary>
/// <param name="Within">The share of the ties that lies within communities.</param>
/// <param name="Chance">The share that chance would put there.</param>
internal readonly record struct Cohesion(double Within, double Chance)
{
    /// <summary>The ties between communities, as a multiple of chance.</summary>
    public double Between => Math.Max(1e-9, 1 - Within) / Math.Max(1e-9, 1 - Chance);

    /// <summary>
    /// The resolution at which modularity is the likelihood of a block model with these rates within and between
    /// (Newman 2016): their logarithmic mean. It is 1 where the communities hold no more than chance would.
    /// </summary>
    public double Resolution =>
        Within > Chance + 1e-9 ? ((Within / Chance) - Between) / Math.Log(Within / Chance / Between) : 1;

    public double Modularity(double resolution) => Within - (resolution * Chance);
}
