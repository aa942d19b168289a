using Cronos;

namespace MbiSbm.Cli;

internal sealed class ScheduleCommand : Verb
{
    public ScheduleCommand(ConsoleHost host)
        : base(
            "schedule",
            "Run a recipe again and again, with a dated snapshot of each run.",
            "schedule rolling.toml --cron \"0 4 * * MON\""
        )
    {
        (Func<string> recipe, Func<Func<string>, string> results) = this.Recipe();
        Func<string?> expression = Text(
            "--cron",
            "EXPR",
            "When to run, in UTC: five fields, or six with the seconds first."
        );
        Func<bool> once = Switch("--once", "Make one scheduled run now, and end.");
        Func<int?> runs = Whole("--runs", "End after this many runs. Default: never.");
        Func<SystemScheduler?> print = Choice<SystemScheduler>(
            "--print",
            "Print the text that has the system start the runs, and end."
        );
        Func<Host> execution = this.Execution(host);
        Does(async () =>
        {
            CronExpression? cron =
                expression() is { } text ? Parse(text)
                : once() && print() is null ? null
                : throw new InvalidDataException("Give --cron, or --once for one run now.");
            string path = Path.GetFullPath(recipe());
            string folder = Path.GetFullPath(results(() => Recipe.NameOf(path)));

            // Nobody watches a single scheduled run, so its faults must reach its log. Others are told at once.
            if (!once() || print() is not null || !(File.Exists(path) || Directory.Exists(folder)))
            {
                Recipe.Read(path, host);
            }

            if (print() is { } system)
            {
                string[] command = [.. Executable.Command, Name, path, "--once", "--out", folder];
                host.Terminal.Result(SystemSchedules.Of(system, cron!, command, execution()));
                return ExitStatus.Done;
            }

            Scheduler scheduler = new(path, folder, cron, execution());
            return await (once() ? scheduler.OnceAsync() : scheduler.RunAsync(runs()));
        });
    }

    private static CronExpression Parse(string text)
    {
        try
        {
            return CronExpression.Parse(
                text,
                text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6
                    ? CronFormat.IncludeSeconds
                    : CronFormat.Standard
            );
        }
        catch (FormatException error)
        {
            throw new InvalidDataException(
                $"--cron \"{text}\": {error.Message} For Mondays at 04:00, write \"0 4 * * MON\".",
                error
            );
        }
    }
}
