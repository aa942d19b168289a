using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The small components of a network. Each is parted perfectly from the rest, so a few stray pairs of nodes would pass
/// for communities: without regularisation they take all of biSC's vectors.
/// </summary>
internal sealed class Fragments(Network network)
{
    private readonly Components _components = Components.Of(network.Links(Side.Page), network.Users.Count);

    /// <summary>Whether a node's component has less than a twentieth of the nodes of the largest.</summary>
    public bool IsSmall(Side side, int node) => _components.SizeOf(side, node) < _components.Largest / 20;
}
