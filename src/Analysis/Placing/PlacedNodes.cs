using System.Text;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Analysis;

/// <summary>A network's nodes placed in a saved fit, and the files that say so.</summary>
public sealed class PlacedNodes
{
    public const string FileName = "placed.csv";

    private readonly Network _network;
    private readonly SavedLevels _fit;
    private readonly List<string> _misfits;
    private readonly List<int[][]> _levels;

    /// <summary>The same for the nodes of the network, with -1 for a new one.</summary>
    private readonly List<int[][]> _known;

    /// <summary>By side, each node's position in the fit, or -1.</summary>
    private readonly int[][] _previous;

    /// <param name="network">The network.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="previous">By side, each node's position in the fit, or -1.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PlacedNodes(Network network, SavedLevels fit, int[][] previous, CancellationToken cancellation)
    {
        _network = network;
        _fit = fit;
        _previous = previous;
        _levels = fit.Levels;
        int[][] Known(int[][] level) =>
            [.. previous.Select((side, at) => Array.ConvertAll(side, old => old < 0 ? -1 : level[at][old]))];
        Covariates covariates = fit.Summary.CovariatesUsed ?? fit.Summary.Covariates;
        _known = _levels.ConvertAll(Known);
        bool hasStructure = fit.Summary is { K: > 1, HasStructure: not false };
        _misfits = [.. Misfit.Of(network, _known[0], fit.Summary.K, hasStructure)];
        Placement = Placement.Among(network, _known, covariates, cancellation);
    }

    public Placement Placement { get; }

    private IEnumerable<(Side Side, int Node)> New =>
        Network.Sides.SelectMany(side =>
            _previous[(int)side].Index().Where(one => one.Item < 0).Select(one => (side, one.Index))
        );

    /// <summary>
    /// Writes the files of a fit. Fitted nodes that the network lacks follow the others, if their ids mean the same.
    /// </summary>
    /// <returns>What was done, in a sentence, and the warnings.</returns>
    public (string Finding, List<string> Warnings) Write(string folder, bool keepsAbsent)
    {
        int k = _fit.Summary.K;
        bool tabulated = k <= FitOptions.MostTabulated;
        List<string>[] saved = _fit.Probabilities;
        IEnumerable<string> levelNames = _levels.Select((_, level) => $"level_{level + 1}");
        string PathOf(string name) => Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        using CsvFile top =
            new(PathOf(NodeFile.Communities.Name), ["side", "id", "community", .. FitFolder.ProbabilityColumns(k)]);
        using CsvFile levels = new(PathOf(NodeFile.Levels.Name), ["side", "id", .. levelNames]);
        using CsvFile placed = new(PathOf(FileName), ["side", "id", "level", "community", "probability"]);
        void Old(Side side, string id, int old)
        {
            top.Text(side.Name()).Text(id).Number(_levels[0][(int)side][old] + 1);
            top.Plain(Encoding.UTF8.GetBytes(saved[(int)side][old])).EndRow();
            levels.Text(side.Name()).Text(id);
            foreach (int[][] level in _levels)
            {
                levels.Number(level[(int)side][old] + 1);
            }

            levels.EndRow();
        }

        void Placed(Side side, string id, int node)
        {
            int?[] path = [.. _levels.Select((_, level) => Placement.Community(side, node, level) + 1)];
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
            int[] previous = _previous[(int)side];
            List<string> ids = _fit.Ids[(int)side];
            foreach ((int node, Node one) in _network.Nodes(side).Index())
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
        List<string> warnings = [.. _misfits];
        if (untied > 0)
        {
            warnings.Add(
                Invariant($"Nothing ties {untied:N0} of the new nodes to the fit, so they have no community.")
            );
        }

        JsonFile.Write(
            PathOf(FitFolder.SummaryFile),
            _fit.Summary.OfPlaced(
                _fit.Summary.Levels ?? _levels.ConvertAll(level => level.SelectMany(side => side).Distinct().Count()),
                warnings
            )
        );
        int all = New.Count();
        int pages = New.Count(one => one.Side == Side.Page);
        return (
            Invariant($"Of {pages:N0} new pages and {all - pages:N0} new users, {all - untied:N0} were placed. ")
                + "Every fitted node keeps its community.",
            warnings
        );
    }
}
