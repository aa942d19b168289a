using Spectre.Console;

namespace MbiSbm.Cli;

/// <summary>Bars with counts and the time left. They appear with the first progress, and go when it ends.</summary>
internal sealed class ProgressBars(TextWriter terminal)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, ProgressTask> _tasks = [];
    private (ProgressContext Context, TaskCompletionSource Ended, Task Drawing)? _live;

    public void Show(string name, long done, long total)
    {
        lock (_lock)
        {
            _live ??= Start();
            ProgressTask task = _tasks.GetValueOrDefault(name) ?? (_tasks[name] = _live.Value.Context.AddTask("."));
            task.Description = Markup.Escape($"{name}: {done}/{total}");
            task.MaxValue = Math.Max(1, total);
            task.Value = done;
        }
    }

    public void End()
    {
        lock (_lock)
        {
            _live?.Ended.SetResult();
            _live?.Drawing.Wait();
            _live = null;
            _tasks.Clear();
        }
    }

    private (ProgressContext, TaskCompletionSource, Task) Start()
    {
        TaskCompletionSource<ProgressContext> started = new();
        TaskCompletionSource ended = new();
        Task drawing = AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(terminal), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .HideCompleted(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new RemainingTimeColumn())
            .StartAsync(context =>
            {
                started.SetResult(context);
                return ended.Task;
            });
        return (started.Task.Result, ended, drawing);
    }
}
