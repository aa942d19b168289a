namespace MbiSbm.Cli;

internal sealed class ForgetCommand : Verb
{
    public ForgetCommand(ConsoleHost host)
        : base("forget", "Erase an editor from a run's folder, for good.", "forget out/cities --editor 192.0.2.0/24")
    {
        Func<string> folder = Word("DIR", "A run's folder.");
        Func<string[]> editors = Texts("--editor", "NAME", "An account, an address or a range. It can be repeated.");
        Does(() => host.Terminal.Result(ForgetJob.Run(folder(), editors(), host)));
    }
}
