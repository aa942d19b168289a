namespace MbiSbm.Cli;

internal sealed class DoctorCommand : Verb
{
    public DoctorCommand(ConsoleHost host)
        : base("doctor", "Try each service that a recipe needs with one small request.", "doctor cities.toml")
    {
        (Func<string> recipe, Func<Func<string>, string> results) = this.Recipe();
        Does(async () =>
        {
            Recipe read = Recipe.Read(recipe(), host);
            return await DoctorJob.RunAsync(read, results(() => read.Name), host, line => host.Terminal.Result(line))
                ? ExitStatus.Done
                : ExitStatus.Failed;
        });
    }
}
