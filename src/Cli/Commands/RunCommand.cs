namespace MbiSbm.Cli;

internal sealed class RunCommand : Verb
{
    public RunCommand(Host host)
        : base(
            "run",
            "Take a recipe from edit histories to a report. Only what changed is redone.",
            "run cities.toml --out out/cities"
        )
    {
        Func<(Recipe Recipe, string Folder)> recipe = this.Recipe(host);
        Func<Until?> until = Choice<Until>("--until", "The last stage to run. Default: report.");
        Func<bool> offline = Switch("--offline", "Make no request; use what the store and the cache hold.");
        Func<bool> dryRun = Switch("--dry-run", "Say what would run and why, and estimate the requests.");
        Func<bool> force = Switch("--force", "Run every stage. What the store holds is still not fetched again.");
        Func<bool> reselect = Switch("--reselect", "Choose the pages anew, in place of the stored selection.");
        Func<string?> copy = Text("--network", "PATH", "A local copy that stands in for the recipe's [network].");
        Func<Execution> execution = this.Execution(host);
        Does(async () =>
        {
            RunOptions options = new(execution())
            {
                Until = until() ?? Until.Report,
                Offline = offline(),
                Force = force(),
                Reselect = reselect(),
            };
            (Recipe read, string folder) = recipe();
            read = copy() is { } path ? WithCopy(read, path) : read;
            if (dryRun())
            {
                new Pipeline(read, Path.GetFullPath(folder), options, host)
                    .Plan()
                    .ToList()
                    .ForEach(host.Terminal.Result);
                return Exit.Done;
            }

            return await RunAsync(read, folder, options, host);
        });
    }

    private static Recipe WithCopy(Recipe recipe, string path) =>
        recipe.Network is { } network
            ? recipe with
            {
                Network = network with { Path = Path.GetFullPath(path), Url = null },
            }
            : throw new InvalidDataException(
                "--network needs a recipe with a [network]. To fit a network alone, use `mbisbm fit`."
            );

    private static async Task<Exit> RunAsync(Recipe recipe, string folder, RunOptions options, Host host)
    {
        using OutputFolder output = new(folder, Pipeline.Folders);
        Pipeline pipeline = new(recipe, output.Root, options, host);
        bool complete = await pipeline.RunAsync(output);
        if (options.Until == Until.Report)
        {
            Results.Show(new ReportStage(pipeline.State).Content(), folder, host.Terminal);
        }

        if (!complete)
        {
            host.Terminal.Fail(
                $"The dataset is incomplete: {IngestSummary.FileName} names the pages that failed. "
                    + "Run again to fetch only those."
            );
        }

        return complete ? Exit.Done : Exit.Failed;
    }
}
