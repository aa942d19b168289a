using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>What every kind of covariate can say of itself: Gaussian, categorical, or sparse counts.</summary>
internal interface ICovariate
{
    Side Side { get; }

    string Name { get; }

    /// <summary>
    /// A few coordinates of each node, by which to test whether it bears on the edges. NaN is unknown.
    /// </summary>
    double[][] Sketch(Problem problem);

    /// <summary>Whether, wherever it is known, it says only what an earlier covariate says.</summary>
    bool Repeats(ICovariate earlier, Problem problem);
}
