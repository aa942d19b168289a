using System.Diagnostics;

namespace MbiSbm.Tests;

internal sealed record Outcome(int Exit, string Output, string Error)
{
    public Outcome Succeeded() => Ended(0);

    public Outcome Ended(int exit)
    {
        Assert.True(Exit == exit, $"Exit status {Exit}, not {exit}:\n{Error}\n{Output}");
        return this;
    }
}

/// <summary>Another process, which ends with the test at the latest.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly System.Text.StringBuilder _error = new();
    private readonly Task _errorRead;

    public Child(string[] command, Dictionary<string, string>? environment = null, string? folder = null)
    {
        ProcessStartInfo start = new(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Path.GetTempPath(),
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;

        // On threads of their own, since the tests that wait for them hold the pool's.
        _output = Task.Factory.StartNew(_process.StandardOutput.ReadToEnd, TaskCreationOptions.LongRunning);
        _errorRead = Task.Factory.StartNew(ReadError, TaskCreationOptions.LongRunning);
    }

    public bool HasEnded => _process.HasExited;

    public string ErrorSoFar
    {
        get
        {
            lock (_error)
            {
                return _error.ToString();
            }
        }
    }

    public static Outcome Run(params string[] command)
    {
        using Child child = new(command);
        return child.Wait();
    }

    public static void Until(Func<bool> holds, string what)
    {
        for (var watch = Stopwatch.StartNew(); !holds(); Thread.Sleep(5))
        {
            Assert.True(watch.Elapsed < TimeSpan.FromMinutes(3), $"Waited in vain for {what}.");
        }
    }

    public Outcome Wait()
    {
        Assert.True(_process.WaitForExit(TimeSpan.FromMinutes(8)), $"The process did not end: {ErrorSoFar}");
        _errorRead.Wait();
        return new(_process.ExitCode, _output.Result, ErrorSoFar);
    }

    public void Signal(string name) => Run("/bin/sh", "-c", $"kill -{name} {_process.Id}");

    public void Kill() => _process.Kill();

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(10));
        _process.Dispose();
    }

    private void ReadError()
    {
        while (_process.StandardError.ReadLine() is { } line)
        {
            lock (_error)
            {
                _error.Append(line).Append('\n');
            }
        }
    }
}
