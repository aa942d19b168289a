using MbiSbm.Reports;
using Spectre.Console;

namespace MbiSbm.Cli;

/// <summary>Results go to standard output, and all else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool showsBars)
{
    private readonly Lazy<ProgressBars> _bars = new(() => new(error));

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Also told of each message, with its level.</summary>
    public Action<string, string>? Log { get; set; }

    public void Result(string text) => output.Write(text + "\n");

    public void Info(string message) => Say("info", "", message);

    public void Warn(string message) => Say("warning", "warning: ", message);

    public void Fail(string message) => Say("error", "error: ", message);

    public void Progress(string task, long done, long total)
    {
        if (showsBars)
        {
            _bars.Value.Show(Plain(task), done, total);
        }
    }

    public void EndProgress()
    {
        if (_bars.IsValueCreated)
        {
            _bars.Value.End();
        }
    }

    public void Show(ResultTable result)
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
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (400, true);
        console.Write(table);
        IEnumerable<string> lines = text.ToString().Split('\n').Select(line => line.TrimEnd());
        Result($"{result.Caption}\n{string.Join('\n', lines.Where(line => line.Length > 0))}\n");
    }

    /// <summary>A title from a wiki must not be able to send the terminal commands.</summary>
    private static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));

    private void Say(string level, string prefix, string message)
    {
        EndProgress();
        error.Write($"{prefix}{Plain(message)}\n");
        Log?.Invoke(level, message);
    }
}
