using Cronos;

namespace MbiSbm.Cli;

internal sealed class ScheduleCommand : Verb
{
    public ScheduleCommand(Host host)
        : base(
            "schedule",
            "Run a recipe again and again, with a dated snapshot of each run.",
            "schedule rolling.toml --cron \"0 4 * * MON\""
        )
    {
        Func<(Recipe Recipe, string Folder)> recipe = this.Recipe(host);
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
        Func<Execution> execution = this.Execution(host);
        Does(async () =>
        {
            CronExpression? cron =
                expression() is { } text ? Parse(text)
                : once() && print() is null ? null
                : throw new InvalidDataException("Give --cron, or --once for one run now.");
            (Recipe read, string folder) = recipe();
            (string path, folder) = (Path.GetFullPath(read.Path), Path.GetFullPath(folder));
            if (print() is { } system)
            {
                string[] cluster = execution().Slurm is { } slurm
                    ? ["--executor", "slurm", "--tasks", $"{slurm.MostTasks}"]
                    : [];
                host.Terminal.Result(
                    SystemSchedules.Of(
                        system,
                        cron!,
                        [.. Product.Command, Name, path, "--once", "--out", folder, .. cluster]
                    )
                );
                return Exit.Done;
            }

            Scheduler scheduler = new(path, folder, cron, execution(), host);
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
