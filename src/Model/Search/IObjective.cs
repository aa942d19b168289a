using System.Numerics;

namespace MbiSbm.Model;

/// <summary>
/// What a search raises. It is a function of a few sums over the communities, so the gain of a move or a merge is
/// found in constant time, by exchanging the terms of the two communities that change.
/// </summary>
internal interface IObjective<TSelf>
    : IAdditionOperators<TSelf, TSelf, TSelf>, ISubtractionOperators<TSelf, TSelf, TSelf>
    where TSelf : struct, IObjective<TSelf>
{
    /// <summary>The objective, if these are the sums over all communities. Higher is better.</summary>
    double Value { get; }

    /// <summary>The terms of one of k communities in a network of so many edges.</summary>
    static abstract TSelf Of(Mass community, double edges, int k);
}
