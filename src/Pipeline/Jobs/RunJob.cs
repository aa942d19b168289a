namespace MbiSbm.Pipeline;

/// <summary>Takes a recipe through its stages.</summary>
[Experimental(Plumbing.Id)]
public static class RunJob
{
    /// <summary>What would run and why. Nothing is written, and only a dump's listing is asked for.</summary>
    public static IAsyncEnumerable<string> PlanAsync(Recipe recipe, string folder, RunOptions options, Host host) =>
        new StageRunner(recipe, OutputFolder.Check(folder, StageRunner.Folders), options, host).PlanAsync();

    public static async Task<RunResults> RunAsync(Recipe recipe, string folder, RunOptions options, Host host)
    {
        using OutputFolder output = new(folder, StageRunner.Folders);
        StageRunner runner = new(recipe, output.Root, options, host);
        await runner.RunAsync(output);
        return new(runner.State);
    }
}
