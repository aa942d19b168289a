namespace MbiSbm.Cli;

/// <summary>A host whose words go to a terminal.</summary>
internal sealed class ConsoleHost(
    Terminal terminal,
    TimeProvider clock,
    Func<string, string?> variable,
    CancellationToken cancellation
) : Host(terminal.Show, clock, variable, cancellation)
{
    public Terminal Terminal => terminal;
}
