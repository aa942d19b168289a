using MbiSbm.Reports;
using Spectre.Console;

namespace MbiSbm.Cli;

/// <summary>Results go to standard output, and all else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool showsBars)
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(10);

    private readonly Lazy<ProgressBars> _bars = new(() => new(error));
    private readonly Lock _lock = new();
    private long? _lastLine;

    /// <summary>With a clock, progress that has no bars is written now and then as a line, as a log wants it.</summary>
    public TimeProvider? Clock { get; init; }

    public TextWriter Output => output;

    public TextWriter Error => error;

    public void Result(params IEnumerable<string> lines)
    {
        EndProgress();
        foreach (string line in lines)
        {
            output.Write(Plain(line) + "\n");
        }
    }

    public void Fail(string message) => Show(new RunEvent(RunEventKind.Error, message));

    public void Show(RunEvent said)
    {
        if (said.Kind != RunEventKind.Progress)
        {
            EndProgress();
            string kind = said.Kind == RunEventKind.Info ? "" : $"{Input.EnumNames.Name(said.Kind)}: ";
            error.Write($"{kind}{Plain(said.Message)}\n");
        }
        else if (showsBars)
        {
            _bars.Value.Show(Plain(said.Message), said.Done, said.Total);
        }
        else if (IsLineDue())
        {
            error.Write($"{Plain(said.Message)}: {said.Done}/{said.Total}\n");
        }
    }

    /// <summary>Prints a report's tables and findings, and where it is.</summary>
    public void Show(ReportContent content, string? folder)
    {
        Result(content.Verdict is { } verdict ? [$"{verdict}\n"] : []);
        foreach (ResultTable table in Sections.Headline(content))
        {
            Show(table);
        }

        Result(content.Notices.Concat(Findings.Of(content)));
        if (folder is not null)
        {
            Result($"\nReport: {RunResults.ReportIn(folder)}");
        }
    }

    public void EndProgress()
    {
        if (_bars.IsValueCreated)
        {
            _bars.Value.End();
        }
    }

    private bool IsLineDue()
    {
        lock (_lock)
        {
            _lastLine ??= Clock?.GetTimestamp();
            bool due = Clock?.GetElapsedTime(_lastLine!.Value) >= BetweenLines;
            _lastLine = due ? Clock!.GetTimestamp() : _lastLine;
            return due;
        }
    }

    private void Show(ResultTable result)
    {
        Table table = new Table().Border(TableBorder.Simple);
        foreach ((int column, string header) in result.Headers.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(header))
                {
                    Alignment = result.IsNumeric(column) ? Justify.Right : Justify.Left,
                }
            );
        }

        foreach (Cell[] row in result.Rows)
        {
            table.AddRow(row.Select(cell => new Text(Plain(cell.Text))));
        }

        using StringWriter text = new();
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 400;
        console.Profile.Capabilities.Unicode = true;
        console.Write(table);
        IEnumerable<string> lines = text.ToString().Split('\n').Select(line => line.TrimEnd());
        Result($"{result.Caption}\n{string.Join('\n', lines.Where(line => line.Length > 0))}\n");
    }

    /// <summary>A title from a wiki must not be able to send the terminal commands.</summary>
    private static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));
}
