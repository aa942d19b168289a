using Cronos;

namespace MbiSbm.Pipeline;

[Experimental(Plumbing.Id)]
public enum SystemScheduler
{
    Systemd,
    Crontab,
}

/// <summary>The text that has the system's own scheduler start the runs.</summary>
[Experimental(Plumbing.Id)]
public static class SystemSchedules
{
    private static readonly string[] Days = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

    public static string Of(SystemScheduler scheduler, CronExpression cron, string[] command, Host host)
    {
        if (host.Cluster is { } slurm)
        {
            command = [.. command, "--executor", "slurm", "--tasks", $"{slurm.MostTasks}"];
        }

        // Cronos spells every field out as * or a list of numbers.
        string[] fields = cron.ToString().Split(' ');
        if (fields.Length != 5 || fields.Any(field => field.Any(c => c is not ('*' or ',' or (>= '0' and <= '9')))))
        {
            throw new InvalidDataException("--print takes a cron expression of five plain fields, without L, W or #.");
        }

        return command.Any(word => word.Any(char.IsControl))
                ? throw new InvalidDataException(
                    "A path with a line break or control character cannot be scheduled. Rename it."
                )
            : scheduler == SystemScheduler.Crontab ? Crontab(fields, command)
            : Systemd(fields, command);
    }

    private static string Crontab(string[] fields, string[] command) =>
        fields[2] != "*" && fields[4] != "*"
            ? throw new InvalidDataException(
                "cron takes a day of the month and of the week as either, and mbisbm as both. Give one."
            )
            : "# cron reads these times in the machine's time zone.\n"
                + $"{string.Join(' ', fields)} {Shell.Join(command).Replace("%", "'\\%'", StringComparison.Ordinal)}";

    private static string Systemd(string[] fields, string[] command)
    {
        string days =
            fields[4] == "*"
                ? ""
                : string.Join(',', fields[4].Split(',').Select(day => Days[day[0] - '0']).Distinct()) + " ";
        IEnumerable<string> words = command.Select(
            (word, index) =>
                "\""
                + string.Concat(
                    word.Select(c =>
                        c switch
                        {
                            '\\' or '"' => $"\\{c}",
                            '%' => "%%",
                            '$' when index > 0 => "$$",
                            _ => $"{c}",
                        }
                    )
                )
                + "\""
        );
        return $"""
            # mbisbm.service
            [Unit]
            Description=A scheduled run of mbisbm

            [Service]
            Type=oneshot
            ExecStart={string.Join(' ', words)}

            # mbisbm.timer
            [Timer]
            OnCalendar={days}*-{fields[3]}-{fields[2]} {fields[1]}:{fields[0]}:00 UTC
            Persistent=true

            [Install]
            WantedBy=timers.target
            """;
    }
}
