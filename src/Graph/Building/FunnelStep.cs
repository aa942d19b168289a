namespace MbiSbm.Graph;

/// <summary>What is left after one filter. Nodes count only while they have an edge.</summary>
/// <param name="Step">The name of the filter.</param>
/// <param name="Pages">The pages left.</param>
/// <param name="Users">The users left.</param>
/// <param name="Edges">The edges left.</param>
public sealed record FunnelStep(string Step, int Pages, int Users, int Edges);
