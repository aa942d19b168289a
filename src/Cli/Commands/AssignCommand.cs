namespace MbiSbm.Cli;

internal sealed class AssignCommand : Verb
{
    public AssignCommand(ConsoleHost host)
        : base(
            "assign",
            "Place new nodes in a finished fit, and move none of the old.",
            "assign fit network --out placed"
        )
    {
        Func<string> fit = Word("FIT", "The folder of a fit or a run.");
        Func<GivenNetwork> input = this.Network(host);
        Func<string> folder = Out("The folder of results.");
        Does(async () => host.Terminal.Result([await AssignJob.RunAsync(fit(), input, folder(), host)]));
    }
}
