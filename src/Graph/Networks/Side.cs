namespace MbiSbm.Graph;

/// <summary>One of the two sides of a network.</summary>
public enum Side
{
    /// <summary>The rows of the bi-adjacency matrix; side 1 in the paper.</summary>
    Page,

    /// <summary>The columns of the bi-adjacency matrix; side 2 in the paper.</summary>
    User,
}
