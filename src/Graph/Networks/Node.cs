namespace MbiSbm.Graph;

/// <summary>A page or a user. All but its id may be unknown.</summary>
/// <param name="Id">A name that is unique on its side.</param>
public sealed record Node(string Id)
{
    /// <summary>The true community. It scores a fit, and takes no part in one unless the node is pinned.</summary>
    public string? Label { get; init; }

    /// <summary>A covariate: where the node is.</summary>
    public GeoPoint? Location { get; init; }

    /// <summary>Further covariates, in the order of <see cref="NodeSet.FeatureNames"/>. NaN means unknown.</summary>
    public IReadOnlyList<double> Features { get; init; } = [];

    /// <summary>A country code, for reports.</summary>
    public string? Country { get; init; }

    /// <summary>The address of a page on its wiki, for reports.</summary>
    public string? Url { get; init; }
}
