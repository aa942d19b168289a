namespace MbiSbm.Cli.Tests;

public sealed class TerminalTests
{
    [Fact]
    public void A_log_gets_a_line_of_progress_every_ten_seconds()
    {
        SkippingClock clock = new();
        using StringWriter log = new();
        Terminal terminal = new(TextWriter.Null, log, showsBars: false) { Clock = clock };

        for (var step = 0; step < 7; step++)
        {
            terminal.Show(new RunEvent(RunEventKind.Progress, "Sweeps") { Done = step, Total = 7 });
            clock.Advance(TimeSpan.FromSeconds(4));
        }

        Assert.Equal("Sweeps: 3/7\nSweeps: 6/7\n", log.ToString());
    }
}
