using Cronos;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

/// <summary>status.json, for monitoring. The state is running, ok, incomplete, failed or interrupted.</summary>
internal sealed record ScheduleStatus(
    string State,
    string? Run = null,
    string? Message = null,
    string? LastSuccess = null,
    int FailuresInARow = 0,
    string? NextRun = null
);

/// <summary>
/// Runs a recipe at the times of a cron expression, one run after another. The recipe is read anew each time.
/// </summary>
internal sealed class Scheduler(string recipePath, string folder, CronExpression? cron, Execution execution, Host host)
{
    /// <summary>Failed runs leave a log and no snapshot, so more logs are kept.</summary>
    private const int LogsForEachSnapshot = 4;

    private string StatusPath => Path.Combine(folder, "status.json");

    /// <summary>Times that pass while a run is under way are skipped.</summary>
    public async Task<Exit> RunAsync(int? runs)
    {
        Exit last = Exit.Done;
        for (int run = 0; run != runs && last != Exit.Interrupted; run++)
        {
            DateTimeOffset next = Next()
                ?? throw new InvalidDataException("The cron expression names no time to come.");
            host.Terminal.Info($"schedule: the next run is at {RunLog.Stamp(next)}");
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
    public async Task<Exit> OnceAsync()
    {
        try
        {
            using OutputFolder output = new(folder, Pipeline.Folders);
            string name = Window.Format(host.Clock.GetUtcNow().ToUnixTimeSeconds(), "yyyy-MM-ddTHHmmssZ");
            RunLog log = new(output.PathOf("logs"), name, host.Clock);
            host.Terminal.Log = log.Write;
            ScheduleStatus before = JsonFile.ReadIfThere<ScheduleStatus>(StatusPath) ?? new("");
            JsonFile.Write(StatusPath, before with { State = "running", Run = name, Message = null });
            (Exit exit, string state, string? message) = await AttemptAsync(output, name, log);
            Action<string> say = exit == Exit.Done ? host.Terminal.Info : host.Terminal.Fail;
            JsonFile.Write(
                StatusPath,
                new ScheduleStatus(
                    state,
                    name,
                    message is null ? null : RunLog.WithoutData(message),
                    exit == Exit.Done ? name : before.LastSuccess,
                    exit == Exit.Done ? 0 : before.FailuresInARow + 1,
                    Next() is { } next ? RunLog.Stamp(next) : null
                )
            );
            say($"schedule: run {name} {(exit == Exit.Done ? "is done" : $"ended {state}. {message}")}");
            return exit;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The folder is locked or the disk is full, so only the terminal can be told.
            host.Terminal.Log = null;
            host.Terminal.Fail(Failures.Describe(error).Message);
            return Exit.Failed;
        }
        finally
        {
            host.Terminal.Log = null;
        }
    }

    private DateTimeOffset? Next() => cron?.GetNextOccurrence(host.Clock.GetUtcNow(), TimeZoneInfo.Utc);

    private async Task<(Exit, string State, string? Message)> AttemptAsync(OutputFolder output, string name, RunLog log)
    {
        try
        {
            Recipe recipe = RecipeReader.Read(recipePath, host);
            log.KeepLast(recipe.Keep * LogsForEachSnapshot);
            Series series = new(output.Root, name);
            Pipeline pipeline = new(recipe, output.Root, new(execution) { Series = series }, host);
            if (!await pipeline.RunAsync(output))
            {
                return (
                    Exit.Failed,
                    "incomplete",
                    "Some pages could not be fetched, so no snapshot was taken. ingest.json names them."
                );
            }

            series.Snapshot(pipeline.State, recipe.Keep);
            return (Exit.Done, "ok", null);
        }
        catch (Exception error)
        {
            (Exit exit, string message) = Failures.Describe(error);
            return (exit, exit == Exit.Interrupted ? "interrupted" : "failed", message);
        }
    }
}
