using System.ComponentModel;
using System.Diagnostics;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Hands tasks to Slurm as a job array, through a folder that all nodes share.</summary>
/// <param name="host">The world around the run.</param>
/// <param name="settings">How tasks are made.</param>
internal sealed class Slurm(Host host, ClusterSettings settings)
{
    private const int Submissions = 3;
    private const int Attempts = 10;

    public int MostTasks => settings.MostTasks;

    /// <summary>
    /// Returns when every task is done. One that dies is submitted again; one with wrong input is not.
    /// </summary>
    public async Task RunAsync(IReadOnlyList<ClusterTask> tasks, string folder)
    {
        // The name is the folder's, so it also finds the jobs of a run that was killed.
        string name = $"--name=mbisbm-{Hashes.Of(folder)[..12]}";
        await AskAsync("scancel", name);
        await WaitAsync(name, () => { });
        OutputFolder.Delete(folder);
        Directory.CreateDirectory(folder);
        string TaskFile(int task) => Path.Combine(folder, $"{task}.json");
        int[] Left() =>
            [.. Enumerable.Range(0, tasks.Count).Where(task => !File.Exists(TaskFile(task) + ClusterTask.Done))];
        foreach (int task in Left())
        {
            JsonFile.Write(TaskFile(task), tasks[task]);
        }

        string script = Path.Combine(folder, "task.sh");
        await File.WriteAllTextAsync(
            script,
            $"#!/bin/sh\nexec {Shell.Join(settings.Command)} \"$SLURM_ARRAY_TASK_ID.json\"\n"
        );
        try
        {
            for (int round = 0; Left() is { Length: > 0 } left; round++)
            {
                Check(left, round, folder);
                await CallAsync(
                    "sbatch",
                    $"--job-{name[2..]}",
                    $"--array={string.Join(',', left)}",
                    $"--chdir={folder}",
                    "--output=%a.log",
                    "--no-requeue",
                    script
                );
                await WaitAsync(name, () =>
                    host.Events.Progress("Tasks on Slurm", tasks.Count - Left().Length, tasks.Count)
                );
            }
        }
        catch
        {
            await CancelAsync(name);
            throw;
        }
    }

    /// <summary>However a run ends, it leaves no job behind without saying so.</summary>
    private async Task CancelAsync(string name)
    {
        try
        {
            await CallAsync("scancel", name);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            host.Events.WarnInPassing($"The run's jobs may still be on Slurm. End them with: scancel {name}");
        }
    }

    /// <summary>Calls a command that is safe to repeat. A busy or restarting controller fails some.</summary>
    private async Task<string> AskAsync(string program, params string[] arguments)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await CallAsync(program, arguments);
            }
            catch (IOException error) when (attempt < Attempts)
            {
                TimeSpan pause = TimeSpan.FromSeconds(Math.Min(120, 0.5 * Math.Pow(2, attempt)));
                host.Events.WarnInPassing($"{error.Message.TrimEnd('.')}. Trying again in {pause.TotalSeconds:0} s.");
                await Task.Delay(pause, host.Clock, host.Cancellation);
            }
        }
    }

    private static bool IsWithheld(string variable) =>
        variable == "MBISBM_TOKEN" || variable.Split('_')[0] is "SQUEUE" or "SCANCEL";

    private void Check(int[] left, int round, string folder)
    {
        if (
            Directory.GetFiles(folder, $"*{ClusterTask.Refused}").Order(StringComparer.Ordinal).FirstOrDefault() is
            { } refusal
        )
        {
            throw new InvalidDataException(File.ReadAllText(refusal));
        }

        if (round == Submissions)
        {
            throw new IOException(
                $"{left.Length} tasks failed {Submissions} times on Slurm. "
                    + $"See {Path.Combine(folder, $"{left[0]}.log")}."
            );
        }

        if (round > 0)
        {
            host.Events.WarnInPassing($"{left.Length} tasks failed on Slurm, and are submitted again.");
        }
    }

    private async Task WaitAsync(string name, Action tick)
    {
        // A busy controller is asked ever less often.
        for (
            double pause = 0.25;
            (await AskAsync("squeue", "--noheader", "--all", "--me", name)).Trim().Length > 0;
            pause = Math.Min(30, pause * 1.1)
        )
        {
            tick();
            await Task.Delay(TimeSpan.FromSeconds(pause), host.Clock, host.Cancellation);
        }
    }

    private async Task<string> CallAsync(string program, params string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The user's own filters would hide our jobs from squeue and scancel.
        foreach (string variable in start.Environment.Keys.Where(IsWithheld).ToArray())
        {
            start.Environment.Remove(variable);
        }

        try
        {
            using Process process = Process.Start(start)!;
            string[] said = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(),
                process.StandardError.ReadToEndAsync()
            );
            await process.WaitForExitAsync();

            // Ctrl-C reaches this process's children too.
            return process.ExitCode == 0 ? said[0]
                : host.Cancellation.IsCancellationRequested ? throw new OperationCanceledException()
                : throw new IOException($"{program} failed: {said[1].Trim().Split('\n')[^1]}");
        }
        catch (Win32Exception error)
        {
            throw new InvalidDataException($"--executor slurm needs Slurm's {program} on the PATH.", error);
        }
    }
}
