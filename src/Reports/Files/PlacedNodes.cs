using System.Text;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>A network's nodes placed in a saved fit, and the files that say so.</summary>
/// <param name="network">The network.</param>
/// <param name="fit">The fit.</param>
/// <param name="positions">By side, each node's position in the fit, or -1.</param>
/// <param name="placement">Where the new nodes go.</param>
/// <param name="misfit">How they fit.</param>
public sealed class PlacedNodes(Network network, SavedLevels fit, int[][] positions, Placement placement, Misfit misfit)
{
    public const string FileName = "placed.csv";

    private const string Worse = "The new nodes fit much worse than the old:";

    public Placement Placement => placement;

    private IEnumerable<(Side Side, int Node)> New =>
        Network.Sides.SelectMany(side =>
            positions[(int)side].Index().Where(one => one.Item < 0).Select(one => (side, one.Index))
        );

    /// <summary>
    /// Writes the files of a fit. Fitted nodes that the network lacks follow the others, if their ids mean the same.
    /// </summary>
    /// <returns>What was done, in a sentence, and the warnings.</returns>
    public (string Finding, List<string> Warnings) Write(string folder, bool keepsAbsent)
    {
        int k = fit.Summary.K;
        bool tabulated = k <= FitOptions.MostTabulated;
        List<string>[] saved = fit.Probabilities;
        IEnumerable<string> levelNames = fit.Levels.Select((_, level) => $"level_{level + 1}");
        string PathOf(string name) => Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        using CsvFile top =
            new(PathOf(NodeFile.Communities.Name), ["side", "id", "community", .. FitFolder.ProbabilityColumns(k)]);
        using CsvFile levels = new(PathOf(NodeFile.Levels.Name), ["side", "id", .. levelNames]);
        using CsvFile placed = new(PathOf(FileName), ["side", "id", "level", "community", "probability"]);
        void Old(Side side, string id, int old)
        {
            top.Text(side.Name()).Text(id).Number(fit.Levels[0][(int)side][old] + 1);
            top.Plain(Encoding.UTF8.GetBytes(saved[(int)side][old])).EndRow();
            levels.Text(side.Name()).Text(id);
            foreach (int[][] level in fit.Levels)
            {
                levels.Number(level[(int)side][old] + 1);
            }

            levels.EndRow();
        }

        void Placed(Side side, string id, int node)
        {
            int?[] path = [.. fit.Levels.Select((_, level) => Placement.Community(side, node, level) + 1)];
            object? Rounded(double probability) => path[0] is null ? null : Math.Round(probability, 6);
            IEnumerable<double> probabilities = tabulated
                ? Enumerable.Range(0, k).Select(community => Placement.ProbabilityOf(community, side, node))
                : [Placement.Probability(side, node)];
            top.Row([side.Name(), id, path[0], .. probabilities.Select(Rounded)]);
            levels.Row([side.Name(), id, .. path.Cast<object?>()]);
            foreach ((int level, int? community) in path.Index())
            {
                placed.Row(side.Name(), id, level + 1, community, Rounded(Placement.Probability(side, node, level)));
            }
        }

        foreach (Side side in Network.Sides)
        {
            int[] previous = positions[(int)side];
            List<string> ids = fit.Ids[(int)side];
            foreach ((int node, Node one) in network.Nodes(side).Index())
            {
                if (previous[node] < 0)
                {
                    Placed(side, one.Id, node);
                }
                else
                {
                    Old(side, one.Id, previous[node]);
                }
            }

            foreach (int old in keepsAbsent ? Enumerable.Range(0, ids.Count).Except(previous) : [])
            {
                Old(side, ids[old], old);
            }
        }

        int untied = New.Count(one => Placement.Community(one.Side, one.Node) is null);
        List<string> warnings = [.. Misfits()];
        if (untied > 0)
        {
            warnings.Add(
                Invariant($"Nothing ties {untied:N0} of the new nodes to the fit, so they have no community.")
            );
        }

        JsonFile.Write(
            PathOf(FitFolder.SummaryFile),
            fit.Summary.OfPlaced(
                fit.Summary.Levels ?? fit.Levels.ConvertAll(level => level.SelectMany(side => side).Distinct().Count()),
                warnings
            )
        );
        int all = New.Count();
        int pages = New.Count(one => one.Side == Side.Page);
        return (
            $"Of {pages.Of("new page")} and {(all - pages).Of("new user")}, {all - untied:N0} "
                + $"{(all - untied == 1 ? "was" : "were")} placed. Every fitted node keeps its community.",
            warnings
        );
    }

    private IEnumerable<string> Misfits()
    {
        if (misfit.Agreement is (double added, double old))
        {
            yield return Invariant($"{Worse} two neighbours of a new node share a community {added:0%} of the time, ")
                + Invariant($"and those of an old node {old:0%}. A refit is due.");
        }

        if (misfit.Ties is (double toOld, double byChance))
        {
            yield return Invariant($"{Worse} only {toOld:0%} of their edges lead to fitted nodes, where chance gives ")
                + Invariant($"{byChance:0%}. They may be a community of their own, so a refit is due.");
        }
    }
}
