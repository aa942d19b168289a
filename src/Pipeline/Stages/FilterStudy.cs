using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Builds and fits a run's network again from its store, with one choice changed at a time.</summary>
internal static class FilterStudy
{
    public const string Name = "filters";

    /// <summary>The effects on a run that has its fits.</summary>
    public static List<FilterEffect> Run(RunState run)
    {
        (Host host, GraphSettings graph) = (run.Host, run.Analysis.Graph);
        Dataset dataset = run.Dataset;
        FittedNetwork own = FitFolder.Read(run.Network, run.PathOf(ModelStage.Folder));
        FitOptions model = run.Analysis.Model.Options with { Threads = host.Threads };
        FilterEffect Of(string variant, GraphSettings settings, FitOptions? options = null, string? idle = null)
        {
            host.Events.Info($"{Name}: {variant}");
            Network? network =
                options is null ? GraphStage.Build(dataset, run.StorePath, settings, host.Cancellation).Network
                : run.Network;
            options ??= model;
            string? lack =
                network is null ? "It leaves no network."
                : Network.Sides.Min(side => network.Nodes(side).Count) < options.K ? "It leaves too few nodes."
                : options == model && IsSame(network, run.Network) ? idle ?? "It changes no edge."
                : null;
            return lack is null
                ? FilterEffect.Of(variant, own, network!, BlockModel.Fit(network!, options, host.Cancellation))
                : new(variant) { Unsupported = lack };
        }

        static string Opposite(string key, bool now) => $"{key} = {(now ? "false" : "true")}";
        string? Unknown(long edits) =>
            edits == dataset.Summary.Revisions.Sum() ? "The sources do not mark them." : null;
        (bool minor, bool reverts, bool bots) = (graph.Minor ?? true, graph.Reverts ?? true, graph.Bots ?? false);
        int? most = graph.MaxUserPages is null ? BelowTheBusiest(run.Network) : null;
        int least = graph.MinEdits > 1 ? 1 : 2;
        int seed = model.Seed < int.MaxValue ? model.Seed + 1 : 0;
        return
        [
            Of($"seed = {seed}", graph, model with { Seed = seed }),
            Of(most is null ? "no max_user_pages" : $"max_user_pages = {most}", graph with { MaxUserPages = most }),
            Of($"min_edits = {least}", graph with { MinEdits = least }),
            Of(Opposite("minor", minor), graph with { Minor = !minor }, idle: Unknown(dataset.Summary.Unmarked)),
            Of(
                Opposite("reverts", reverts),
                graph with { Reverts = !reverts },
                idle: Unknown(dataset.Summary.WithoutText)
            ),
            Of(Opposite("bots", bots), graph with { Bots = !bots }),
            .. new[] { graph.Core - 1, graph.Core + 1 }
                .Where(core => core > 0)
                .Select(core => Of($"core = {core}", graph with { Core = core })),
            Of(Opposite("weights", model.Weighted), graph, model with { Weights = !model.Weighted }),
        ];
    }

    /// <summary>The limit on a user's pages that leaves out the busiest hundredth of the users.</summary>
    private static int BelowTheBusiest(Network network) =>
        Math.Max(2, Enumerable.Range(0, network.Users.Count)
            .Select(user => network.Degree(Side.User, user))
            .OrderDescending()
            .ElementAt(network.Users.Count / 100) - 1);

    private static bool IsSame(Network one, Network other) =>
        one.EdgeCount == other.EdgeCount && one.Edges.Sum(edge => edge.Weight) == other.Edges.Sum(edge => edge.Weight);
}
