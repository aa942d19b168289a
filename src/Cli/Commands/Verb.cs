using System.CommandLine;
using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Cli;

/// <summary>A command with an example, and short ways to declare its flags. Each gives the flag's reader.</summary>
internal class Verb(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    /// <summary>The command line that is being run.</summary>
    private ParseResult? Parsed { get; set; }

    public Func<string> Word(string word, string help, string? fallback = null)
    {
        Argument<string> argument = new(word)
        {
            Description = help,
            DefaultValueFactory = fallback is null ? null : _ => fallback,
        };
        Add(argument);
        return () =>
            Parsed!.GetValue(argument) is { Length: > 0 } text
                ? text
                : throw new InvalidDataException($"{word} is empty.");
    }

    public Func<bool> Switch(string flag, string help)
    {
        Option<bool> option = new(flag) { Description = help };
        Add(option);
        return () => Parsed!.GetValue(option);
    }

    public Func<string?> Text(string flag, string value, string help, bool required = false)
    {
        Option<string> option = new(flag) { Description = help, HelpName = value, Required = required };
        Add(option);
        return () =>
            Parsed!.GetValue(option) is ""
                ? throw new InvalidDataException($"{flag} is empty.")
                : Parsed.GetValue(option);
    }

    /// <summary>A flag that is given once or more.</summary>
    public Func<string[]> Texts(string flag, string value, string help)
    {
        Option<string[]> option = new(flag) { Description = help, HelpName = value, Required = true };
        Add(option);
        return () => Parsed!.GetValue(option)!;
    }

    public Func<string> Out(string help) => Text("--out", "DIR", help, required: true)!;

    public Func<T?> Choice<T>(string flag, string help)
        where T : struct, Enum =>
        Value(flag, EnumNames.All<T>("|"), help, EnumNames.Parse<T>, $"one of {EnumNames.All<T>()}");

    public Func<int?> Whole(string flag, string help, int least = 1, int most = int.MaxValue) =>
        Value<int>(
            flag,
            "N",
            help,
            text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
                    ? value
                    : null,
            $"a whole number from {least}{(most < int.MaxValue ? $" to {most}" : " up")}"
        );

    public Func<double?> Number(string flag, string help) => Value(flag, "X", help, ParseNumber, "a number");

    /// <summary>A flag that takes several values with commas between them.</summary>
    public Func<T[]?> List<T>(string flag, string value, string help, Func<string, T?> parse, string wanted)
        where T : struct
    {
        Func<string?> text = Text(flag, value, help);
        return () =>
            text()
                ?.Split(',', StringSplitOptions.TrimEntries)
                .Select(item => parse(item) ?? throw Wrong(flag, item, wanted))
                .ToArray();
    }

    public Func<T?> Value<T>(string flag, string value, string help, Func<string, T?> parse, string wanted)
        where T : struct
    {
        Func<string?> text = Text(flag, value, help);
        return () => text() is { } given ? parse(given) ?? throw Wrong(flag, given, wanted) : null;
    }

    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    protected void Does(Func<Task<ExitStatus>> action) =>
        SetAction(
            async (parsed, _) =>
            {
                Parsed = parsed;
                return (int)await action();
            }
        );

    /// <summary>For work that is done unless it throws.</summary>
    protected void Does(Func<Task> action) =>
        Does(async () =>
        {
            await action();
            return ExitStatus.Done;
        });

    protected void Does(Action action) =>
        Does(() =>
        {
            action();
            return Task.CompletedTask;
        });

    private static InvalidDataException Wrong(string flag, string text, string wanted) =>
        new($"{flag} cannot be \"{text}\". Give {wanted}.");
}
