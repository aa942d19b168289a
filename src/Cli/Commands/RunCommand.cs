namespace MbiSbm.Cli;

internal sealed class RunCommand : Verb
{
    public RunCommand(ConsoleHost host)
        : base(
            "run",
            "Take a recipe from edit histories to a report. Only what changed is redone.",
            "run cities.toml --out out/cities"
        )
    {
        (Func<string> recipe, Func<Func<string>, string> results) = this.Recipe();
        Func<Until?> until = Choice<Until>("--until", "The last stage to run. Default: report.");
        Func<bool> offline = Switch("--offline", "Make no request; use what the store and the cache hold.");
        Func<bool> dryRun = Switch("--dry-run", "Say what would run and why, and estimate the requests.");
        Func<bool> force = Switch("--force", "Run every stage. What the store holds is still not fetched again.");
        Func<bool> reselect = Switch("--reselect", "Choose the pages anew, in place of the stored selection.");
        Func<bool> recheck = Switch("--recheck", "Ask again about stored edits, and erase what the wiki now hides.");
        Func<bool> eraseMany = Switch("--erase-many", "Let --recheck erase more than a quarter of a wiki's edits.");
        Func<bool> undo = Switch("--undo-rechecks", "Read again all that --recheck has erased. `forget` still holds.");
        Func<string?> copy = Text("--network", "PATH", "A local copy that stands in for the recipe's [network].");
        Func<Host> execution = this.Execution(host);
        Does(async () =>
        {
            RunOptions options = new()
            {
                Until = until() ?? Until.Report,
                Offline = offline(),
                Force = force(),
                Reselect = reselect(),
                Recheck = recheck(),
                EraseMany = eraseMany(),
                UndoRechecks = undo(),
            };
            Recipe read = Recipe.Read(recipe(), host);
            string folder = results(() => read.Name);
            read = copy() is { } path ? read.WithNetwork(path) : read;
            if (dryRun())
            {
                host.Terminal.Result(await RunJob.PlanAsync(read, folder, options, execution()).ToListAsync());
                return ExitStatus.Done;
            }

            RunResults run = await RunJob.RunAsync(read, folder, options, execution());
            if (options.Until == Until.Report)
            {
                host.Terminal.Show(run.Content(), folder);
            }

            if (!run.IsComplete)
            {
                host.Terminal.Fail(
                    "The dataset is incomplete: ingest.json names what failed. Run again to fetch only that."
                );
            }

            return run.IsComplete ? ExitStatus.Done : ExitStatus.Failed;
        });
    }
}
