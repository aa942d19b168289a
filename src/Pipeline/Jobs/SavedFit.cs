using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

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
        return Place(network, fit, fit.Find(network), cancellation).Placement;
    }

    /// <summary>Places the nodes whose position in the fit is -1.</summary>
    internal static PlacedNodes Place(Network network, SavedLevels fit, int[][] positions, CancellationToken stop)
    {
        int[][] Known(int[][] level) =>
            [.. positions.Select((side, at) => Array.ConvertAll(side, old => old < 0 ? -1 : level[at][old]))];
        List<int[][]> known = fit.Levels.ConvertAll(Known);
        FitSummary summary = fit.Summary;
        Misfit misfit = Misfit.Of(network, known[0], summary.K, summary is { K: > 1, HasStructure: not false });
        Placement placement = Placement.Among(network, known, summary.CovariatesUsed ?? summary.Covariates, stop);
        return new(network, fit, positions, placement, misfit);
    }

    internal static SavedLevels Read(string fits) =>
        NodeFile.Communities.IsIn(fits)
            ? new(fits)
            : throw new InvalidDataException($"{fits} has no communities. Give the folder of a finished fit or run.");
}
