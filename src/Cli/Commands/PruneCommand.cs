namespace MbiSbm.Cli;

internal sealed class PruneCommand : Verb
{
    public PruneCommand(ConsoleHost host)
        : base("prune", "Drop from the store what neither the last run nor a kept snapshot uses.", "prune out/rolling")
    {
        Func<string> folder = Word("DIR", "A run's folder.");
        Does(() => host.Terminal.Result(PruneJob.Run(folder(), host)));
    }
}
