namespace MbiSbm.Cli;

internal sealed class DiffCommand : Verb
{
    public DiffCommand(ConsoleHost host)
        : base(
            "diff",
            "Compare two runs or snapshots: who came, went and moved.",
            "diff out/may out/june --out changes"
        )
    {
        Func<string> older = Word("OLD", "The folder of a run, a snapshot or a fit.");
        Func<string> newer = Word("NEW", "The one to compare with it.");
        Func<string> folder = Out("The folder for changes.csv and the report.");
        Does(async () => host.Terminal.Result(await DiffJob.RunAsync(older(), newer(), folder(), host)));
    }
}
