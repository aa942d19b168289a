namespace MbiSbm.Cli;

internal sealed class VerifyCommand : Verb
{
    public VerifyCommand(ConsoleHost host)
        : base("verify", "Compute a run's results again with no network, and name what differs.", "verify out/cities")
    {
        Func<string> folder = Word("DIR", "A run's folder, a snapshot or a bundle.");
        Func<Host> execution = this.Execution(host);
        Does(async () =>
        {
            (bool agrees, List<string> lines) = await VerifyJob.RunAsync(folder(), execution());
            host.Terminal.Result(lines);
            return agrees ? ExitStatus.Done : ExitStatus.Failed;
        });
    }
}
