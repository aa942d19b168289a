using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>
/// The communities of each slice of the window. Fits are kept in the work folder, so that only a slice whose data has
/// changed is fitted again.
/// </summary>
internal sealed class SlicesStage(RunState state) : Stage
{
    public const string StageName = "slices";
    public const string Folder = "slices";

    public static string[] Files => [$"{Folder}/{SliceResults.CommunitiesFile}", $"{Folder}/{SliceResults.EventsFile}"];

    public override string Name => StageName;

    public override string[] Outputs => [Folder];

    /// <summary>Slices choose their own K, unless the recipe gives one. Pins are for the whole window.</summary>
    private ModelSettings Model =>
        (
            state.Analysis.KOfLabels is null ? state.Analysis.Model : state.Analysis.Model.WithK(null)
        ) with
        { Pin = null };

    private string Fits => state.WorkPath(Folder);

    private string Scratch => Path.Combine(Fits, "scratch");

    public override IEnumerable<(string, object?)> Dependencies() =>
        [
            .. new GraphStage(state).Dependencies(),
            ("[slices] or [window]", new object?[] { state.Analysis.Slices, state.Manifest.Ingested?.Scope.Window }),
            ("[model] or seed", Model),
        ];

    public override async Task RunAsync(string folder)
    {
        OutputFolder.Delete(Scratch);
        Directory.CreateDirectory(Scratch);
        try
        {
            List<Slice> slices = Cut();
            SliceTask[] due =
                [.. slices.Select(slice => slice.Task).OfType<SliceTask>().Where(task => !File.Exists(task.Result))];
            state.Host.Events.Info($"{Name}: {slices.Count.Of("slice")}, {due.Length:N0} to fit");
            await FitAsync(due);
            HashSet<string> used = [];
            SliceResults.Write(Chained(slices, used), Path.Combine(folder, Folder));
            foreach (string file in Directory.GetFiles(Fits).Except(used))
            {
                File.Delete(file);
            }
        }
        finally
        {
            OutputFolder.Delete(Scratch);
        }
    }

    /// <summary>Reads the store's edits once, and builds each slice's network by the recipe's filters.</summary>
    private List<Slice> Cut()
    {
        static long Seconds(string? time) =>
            DateTimeOffset.Parse(
                time ?? throw new InvalidDataException("[slices] needs the time of every edit."),
                System.Globalization.CultureInfo.InvariantCulture
            ).ToUnixTimeSeconds();
        Scope scope = state.Manifest.Ingested!.Scope;
        GraphSettings settings = state.Analysis.Graph;
        IngestSummary summary = JsonFile.Read<IngestSummary>(state.PathOf(IngestSummary.FileName));
        List<Window> windows =
            state.Analysis.Slices!.Of(scope.Window, (Seconds(summary.FirstEdit), Seconds(summary.LastEdit)));
        using Store store = new(state.StorePath);
        Dataset dataset =
            DatasetReader.Read(store, scope, Path.Combine(Scratch, "dataset"), state.Host.Cancellation);
        DatasetEdit[] edits = [.. dataset.Edits.SelectMany(block => block)];
        DatasetFunnel filters = new(dataset, store, new(scope, store), settings);
        int[] editorRows = [.. dataset.Editors.Select(editor => editor.Row)];
        SliceIds ids = new(state);
        Slice Build(Window window, int at)
        {
            state.Host.Cancellation.ThrowIfCancellationRequested();
            Slice slice = new(Window.Format(window.From!.Value), Window.Format(window.To!.Value), [[], []], null);
            bool IsIn(DatasetEdit edit) => edit.Minute >= window.From / 60 && edit.Minute <= window.To / 60;
            EdgeFunnel funnel = filters.Run([Array.FindAll(edits, IsIn)]);
            if (funnel.Steps[^1].Edges == 0)
            {
                return slice;
            }

            int[] users = funnel.Kept(Side.User);
            (NodeSet pages, List<int> pageRows) =
                DatasetNodes.Pages(dataset, new(scope, store), funnel.Kept(Side.Page));
            string network = Path.Combine(Scratch, $"{at}");
            NodeSet named = DatasetNodes.Users(dataset, store, users, settings);
            NetworkFile.Write(funnel.ToNetwork(pages, named), network);
            IEnumerable<string> hashes =
                OutputFolder.Files(network, "").Select(file => Hashes.OfFile(Path.Combine(network, file)));
            return slice with
            {
                Ids = ids.Of(pages.Zip(pageRows), named.Zip(users.Select(user => editorRows[user]))),
                Task = new(network, Model, FileOf(Product.Build, Model, hashes)),
            };
        }

        return [.. windows.Select(Build)];
    }

    private string FileOf(params object?[] parts) => Path.Combine(Fits, $"{Hashes.Of(parts)[..24]}.json");

    private async Task FitAsync(SliceTask[] due)
    {
        Host host = state.Host;
        if (host.Slurm is { } slurm && due.Length > 0)
        {
            await ClusterTask.SlicesAsync(slurm, due, Path.Combine(Scratch, "tasks"));
            return;
        }

        int done = 0;
        ParallelOptions limits = new() { MaxDegreeOfParallelism = host.Threads, CancellationToken = host.Cancellation };
        await Parallel.ForEachAsync(due, limits, (task, cancellation) =>
        {
            task.Run(Math.Max(1, host.Threads / due.Length), cancellation);
            lock (due)
            {
                host.Events.Progress("Slices", ++done, due.Length);
            }

            return ValueTask.CompletedTask;
        });
    }

    /// <summary>
    /// A slice's fit depends on its own network, on the fit before it, and on which nodes the two share.
    /// </summary>
    private IEnumerable<(Period, Partition)> Chained(List<Slice> slices, HashSet<string> used)
    {
        Host host = state.Host;
        SliceChain chain = new(Model.Options with { Threads = host.Threads }, host.Cancellation);
        string file = "";
        Dictionary<string, int>[] before = [[], []];
        foreach ((string from, string to, Dictionary<string, string>[] lasting, SliceTask? task) in slices)
        {
            Network? network = task?.Read();
            string[][] own = network is null ? [[], []] : Partition.IdsOf(network);
            string[][] ids = [.. own.Zip(lasting, (side, named) => Array.ConvertAll(side, id => named[id]))];
            used.Add(task?.Result ?? "");
            if (task?.Run(host.Threads, host.Cancellation) is not [_, ..] alone)
            {
                yield return SliceChain.Without(from, to, network, ids);
                continue;
            }

            int[][] shared =
                [.. ids.Zip(before, (side, old) => Array.ConvertAll(side, id => old.GetValueOrDefault(id, -1)))];
            file = FileOf(Path.GetFileName(file), Path.GetFileName(task.Result), shared);
            used.Add(file);
            before = Array.ConvertAll(ids, side => side.Index().ToDictionary(one => one.Item, one => one.Index));
            yield return chain.Add(
                from,
                to,
                network!,
                new(ids, SliceTask.Kept(file, () => chain.Fit(network!, ids, alone)))
            );
        }
    }

    /// <summary>
    /// The ids lead from those of its own network to those of all slices. An empty slice has no task.
    /// </summary>
    private sealed record Slice(string From, string To, Dictionary<string, string>[] Ids, SliceTask? Task);
}
