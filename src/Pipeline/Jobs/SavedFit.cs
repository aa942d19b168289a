using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Pipeline;

/// <summary>The folder of a finished fit or run, of this release or an earlier one.</summary>
public static class SavedFit
{
    /// <summary>Keeps every fitted node where it is, and places a network's other nodes, at every level.</summary>
    /// <param name="folder">The folder of the fit or the run.</param>
    /// <param name="network">
    /// The network with the new nodes. Nodes are known by their ids, so it must not be of another run, in which a
    /// user's number means someone else.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidDataException">The folder holds no fit, or the network has none of its
    /// nodes.</exception>
    public static Placement Assign(string folder, Network network, CancellationToken cancellation = default)
    {
        string fits = Manifest.Read(folder) is null ? folder : Path.Combine(folder, ModelStage.Folder);
        SavedLevels fit = Read(fits);
        return new PlacedNodes(network, fit, fit.Find(network), cancellation).Placement;
    }

    internal static SavedLevels Read(string fits) =>
        NodeFile.Communities.IsIn(fits)
            ? new(fits)
            : throw new InvalidDataException($"{fits} has no communities. Give the folder of a finished fit or run.");
}
