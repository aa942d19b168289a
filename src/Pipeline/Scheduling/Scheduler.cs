using Cronos;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

internal enum ScheduleState
{
    Running,
    Ok,
    Incomplete,
    Failed,
    Interrupted,
}

/// <summary>status.json, for monitoring.</summary>
internal sealed record ScheduleStatus(
    ScheduleState State,
    string? Run = null,
    string? Message = null,
    string? LastSuccess = null,
    int FailuresInARow = 0,
    string? NextRun = null
);

/// <summary>
/// Runs a recipe at the times of a cron expression, one run after another. The recipe is read anew each time.
/// </summary>
[Experimental(Plumbing.Id)]
public sealed class Scheduler(string recipePath, string folder, CronExpression? cron, Host host)
{
    /// <summary>Failed runs leave a log and no snapshot, so more logs are kept.</summary>
    private const int LogsForEachSnapshot = 4;

    private string StatusPath => Path.Combine(folder, "status.json");

    /// <summary>Times that pass while a run is under way are skipped.</summary>
    public async Task<ExitStatus> RunAsync(int? runs)
    {
        ExitStatus last = ExitStatus.Done;
        for (int run = 0; run != runs && last != ExitStatus.Interrupted; run++)
        {
            DateTimeOffset next = Next()
                ?? throw new InvalidDataException("The cron expression names no time to come.");
            host.Events.Info($"schedule: the next run is at {RunLog.Stamp(next)}");
            for (TimeSpan left; (left = next - host.Clock.GetUtcNow()) > TimeSpan.Zero;)
            {
                // In short steps, since a timer stands still while the machine sleeps.
                await Task.Delay(
                    TimeSpan.FromMilliseconds(Math.Min(left.TotalMilliseconds + 1, 600_000)),
                    host.Clock,
                    host.Cancellation
                );
            }

            last = await OnceAsync();
        }

        return last;
    }

    /// <summary>
    /// One run, with its log, status and snapshot. No failure comes out of it but as its exit status.
    /// </summary>
    public async Task<ExitStatus> OnceAsync()
    {
        try
        {
            using OutputFolder output = new(folder, StageRunner.Folders);
            string name = Window.Format(host.Clock.GetUtcNow().ToUnixTimeSeconds(), "yyyy-MM-ddTHHmmssZ");
            using RunLog log = new(output.PathOf("logs"), name, host);
            ScheduleStatus before = JsonFile.ReadIfThere<ScheduleStatus>(StatusPath) ?? new(default(ScheduleState));
            JsonFile.Write(StatusPath, before with { State = ScheduleState.Running, Run = name, Message = null });
            (ExitStatus exit, string? message, InputFault? fault, bool isWhole) = await AttemptAsync(output, name, log);
            ScheduleState state = exit switch
            {
                ExitStatus.Done => ScheduleState.Ok,
                ExitStatus.Interrupted => ScheduleState.Interrupted,
                _ => isWhole ? ScheduleState.Failed : ScheduleState.Incomplete,
            };
            JsonFile.Write(
                StatusPath,
                new ScheduleStatus(
                    state,
                    name,
                    fault?.WithoutData(message!) ?? message,
                    exit == ExitStatus.Done ? name : before.LastSuccess,
                    exit == ExitStatus.Done ? 0 : before.FailuresInARow + 1,
                    Next() is { } next ? RunLog.Stamp(next) : null
                )
            );
            if (exit == ExitStatus.Done)
            {
                host.Events.Info($"schedule: run {name} is done");
            }
            else
            {
                host.Events.Fail($"schedule: run {name} ended {state.Name()}. {message}", fault);
            }

            return exit;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The folder is locked or the disk is full, so only the terminal can be told.
            host.Events.Fail(Failures.Describe(error).Message);
            return ExitStatus.Failed;
        }
        finally
        {
            host.Events.Stage = null;
        }
    }

    private DateTimeOffset? Next() => cron?.GetNextOccurrence(host.Clock.GetUtcNow(), TimeZoneInfo.Utc);

    private async Task<(ExitStatus, string? Message, InputFault? Fault, bool IsWhole)> AttemptAsync(
        OutputFolder output,
        string name,
        RunLog log
    )
    {
        try
        {
            Recipe recipe = RecipeReader.Read(recipePath, host);
            log.KeepLast(recipe.Keep * LogsForEachSnapshot);
            Series series = new(output.Root, name);
            StageRunner runner = new(recipe, output.Root, new(), host, series);
            if (!await runner.RunAsync(output))
            {
                const string Why = "Some pages could not be fetched, so no snapshot was taken. ingest.json names them.";
                return (ExitStatus.Failed, Why, null, false);
            }

            series.Snapshot(runner.State, recipe.Keep);
            if (recipe is { Prunes: true, Ingest: not null })
            {
                host.Events.Info($"schedule: {PruneJob.Prune(runner.State)}");
            }

            return (ExitStatus.Done, null, null, true);
        }
        catch (Exception error)
        {
            (ExitStatus exit, string message) = Failures.Describe(error);
            return (exit, message, InputFault.Of(error), true);
        }
    }
}
