using MbiSbm.Graph;

namespace MbiSbm.Cli;

internal sealed class InspectCommand : Verb
{
    public InspectCommand(ConsoleHost host)
        : base("inspect", "Say what a file is taken for, and show its first rows as understood.", "inspect edits.csv")
    {
        Func<string> path = Word("FILE", "A history, a table of edits or ranges, or a network.");
        Func<FileUse?> use = Choice<FileUse>("--as", "What to read it as. Default: the first that suits it.");
        Func<string?> wiki = Text("--wiki", "NAME", "Its wiki, as a recipe names it. Default: en.");
        Func<NetworkFileOptions> options = this.NetworkOptions();
        Does(() => new InspectJob(path(), wiki() ?? "en", options()).Run(use(), line => host.Terminal.Result(line)));
    }
}
