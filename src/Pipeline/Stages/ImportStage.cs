using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>
/// The graph stage of a recipe that starts from a network: fetch it, check it, and label it as the recipe says.
/// </summary>
internal sealed class ImportStage(RunState state, Recipe recipe) : Stage
{
    public override string Name => GraphStage.StageName;

    public override string[] Outputs => [GraphStage.Folder];

    private NetworkInput Input => recipe.Network!;

    private string Cached =>
        Path.Combine(state.Host.Cache, $"{Input.Sha256}{Path.GetExtension(Input.Url!.AbsolutePath)}");

    private bool MustDownload => Input.Url is not null && !Path.Exists(Input.Path) && !File.Exists(Cached);

    public override IEnumerable<(string, object?)> Dependencies() =>
        [("[network]", state.Manifest.Data), ("input files", state.Manifest.Inputs)];

    public override Task<string?> EstimateAsync() =>
        Task.FromResult<string?>($"about {(MustDownload ? 1 : 0)} requests");

    public override async Task RunAsync(string folder)
    {
        NetworkFileOptions options = new()
        {
            Coordinates = Input.Coordinates,
            Encoding = Input.Encoding,
            Warn = state.Host.Events.Warn,
        };
        Network network = NetworkFile.Read(await FindAsync(), options);
        string[] pageLabels =
            Input.PageLabels.Count == 0 || Input.PageLabels.Sum(run => (long)run.Count) == network.Pages.Count
                ? [.. Input.PageLabels.SelectMany(run => Enumerable.Repeat(run.Label, run.Count))]
                : throw new InvalidDataException(
                    $"{recipe.Path}: the counts of `page_labels` must add up to the {network.Pages.Count} pages."
                );
        NodeSet Labelled(NodeSet nodes, string[] labels) =>
            nodes.Relabelled(at => labels.ElementAtOrDefault(at) ?? Named(nodes.Label(at)));

        NetworkFile.Write(
            new Network(Labelled(network.Pages, pageLabels), Labelled(network.Users, []), network.Edges)
                .TimedAs(network),
            Path.Combine(folder, GraphStage.Folder)
        );
    }

    private string? Named(string? label) =>
        int.TryParse(label, out int number) && number >= 1 && number <= Input.LabelNames.Count
            ? Input.LabelNames[number - 1]
            : label;

    private async Task<string> FindAsync()
    {
        Host host = state.Host;
        using Web web = host.Connect(recipe);
        if (MustDownload && !await web.DownloadAsync(Input.Url!, Cached, host.Events.Progress, host.Cancellation))
        {
            throw new FetchException($"{Input.Url}: the server has no such file. Give a local copy with --network.");
        }

        bool isLocal = Input.Url is null || Path.Exists(Input.Path);
        string path = isLocal ? Input.Path! : Cached;
        if (Input.Sha256 is null || Directory.Exists(path) || Hashes.OfFile(path) == Input.Sha256)
        {
            return path;
        }

        if (!isLocal)
        {
            File.Delete(path);
        }

        throw new InvalidDataException(
            $"{(isLocal ? path : Input.Url)}: its SHA-256 is not the recipe's {Input.Sha256}. "
                + "It is another file, or damaged."
        );
    }
}
