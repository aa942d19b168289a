using System.Text.RegularExpressions;
using MbiSbm.Input;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MbiSbm.Pipeline;

/// <summary>A value and its line: a string, long, double or bool, a list of values, or a dictionary of them.</summary>
internal sealed record TomlValue(object Content, int Line)
{
    /// <summary>Where it stands in the text.</summary>
    public Range Span { get; init; }
}

/// <summary>
/// Reads TOML into values that know their lines. Dates stay text, so that quotes around one change nothing.
/// </summary>
internal static partial class TomlFile
{
    private const int LargestFile = 16 << 20;

    public static string Text(string path, Action<string> warn)
    {
        using StreamReader reader = TextFile.Open(path, TextFile.Detect(path, new(warn)));
        char[] text = new char[Math.Min(LargestFile, new FileInfo(path).Length) + 1];
        int length = reader.ReadBlock(text);
        return length < text.Length
            ? new string(text, 0, length).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
            : throw new InvalidDataException($"{path}: a recipe is plain text of at most {LargestFile >> 20} MB.");
    }

    public static TomlValue Parse(string text, string path)
    {
        DocumentSyntax document = Syntax(WindowsPath().Replace(text, quoted => quoted.Value.Replace('\\', '/')), path);
        TomlValue root = new(new Dictionary<string, TomlValue>(), 1);
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase section in document.Tables)
        {
            string[] names = Names(section.Name!);
            TomlValue table = new(new Dictionary<string, TomlValue>(), LineOf(section));
            Dictionary<string, TomlValue> parent = Members(Descend(root, names[..^1], table.Line));
            if (section is TableArraySyntax)
            {
                parent.TryAdd(names[^1], new(new List<TomlValue>(), table.Line));
                (parent[names[^1]].Content as List<TomlValue>)?.Add(table);
            }
            else
            {
                table = parent.TryAdd(names[^1], table) ? table : parent[names[^1]];
            }

            Fill(table, section.Items);
        }

        return root;
    }

    private static DocumentSyntax Syntax(string text, string path)
    {
        try
        {
            // Tomlyn throws if the text ends in a string's backslash.
            DocumentSyntax document = SyntaxParser.Parse(text + "\n", path, validate: true);
            return document.Diagnostics.FirstOrDefault(one => one.Kind == DiagnosticMessageKind.Error) is { } fault
                ? throw new InputFault(path, fault.Span.Start.Line + 1, fault.Message.Split('`')).Error(
                    $"{path}, line {fault.Span.Start.Line + 1}: this is not valid TOML. {fault.Message.Split('\n')[0]}"
                )
                : document;
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InvalidDataException($"{path}: this is not valid TOML. {error.Message.Split('\n')[0]}", error);
        }
    }

    private static void Fill(TomlValue table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] names = Names(pair.Key!);
            Members(Descend(table, names[..^1], LineOf(pair)))[names[^1]] = Value(pair.Value!);
        }
    }

    private static TomlValue Descend(TomlValue table, string[] names, int line) =>
        names.Aggregate(table, (parent, name) =>
        {
            Members(parent).TryAdd(name, new(new Dictionary<string, TomlValue>(), line));
            return Members(parent)[name] is { Content: List<TomlValue> { Count: > 0 } list }
                ? list[^1]
                : Members(parent)[name];
        });

    private static Dictionary<string, TomlValue> Members(TomlValue table) =>
        table.Content as Dictionary<string, TomlValue>
        ?? throw new InvalidDataException(
            $"The recipe, line {table.Line}: this key is given both a value and keys of its own."
        );

    private static TomlValue Value(ValueSyntax syntax)
    {
        TomlValue value = new(
            syntax switch
            {
                StringValueSyntax text => text.Value ?? "",
                IntegerValueSyntax whole => whole.Value,
                FloatValueSyntax number => number.Value,
                BooleanValueSyntax flag => flag.Value,
                DateTimeValueSyntax time => time.Token!.Text!,
                ArraySyntax array => array.Items.Select(item => Value(item.Value!)).ToList(),
                _ => new Dictionary<string, TomlValue>(),
            },
            LineOf(syntax)
        )
        {
            Span = syntax switch
            {
                StringValueSyntax { Token: { } token } => Between(token, token),
                ArraySyntax { OpenBracket: { } open, CloseBracket: { } close } => Between(open, close),
                _ => default,
            },
        };
        Fill(value, (syntax as InlineTableSyntax)?.Items.Select(item => item.KeyValue!) ?? []);
        return value;
    }

    private static string[] Names(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(part => (part as StringValueSyntax)?.Value ?? (part as BareKeySyntax)?.Key?.Text ?? ""),
        ];

    private static Range Between(SyntaxToken first, SyntaxToken last) =>
        first.Span.Start.Offset..(last.Span.End.Offset + 1);

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    /// <summary>
    /// A file's path in double quotes with single backslashes, where TOML would read "data\nl.csv" as two lines.
    /// </summary>
    [GeneratedRegex("""(?<=[=,\[]\s*)"(?:[^"\\\n]*\\(?![\\"]|u[0-9A-Fa-f]{4}))+[^"\\\n]*(?:\.\w{1,5}|\*)(?=")""")]
    private static partial Regex WindowsPath();
}
