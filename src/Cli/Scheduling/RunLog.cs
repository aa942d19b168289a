using System.Text.Json;
using System.Text.RegularExpressions;
using MbiSbm.Ingest;

namespace MbiSbm.Cli;

/// <summary>A scheduled run's messages, as JSON lines in a folder of such logs.</summary>
internal sealed partial class RunLog(string folder, string name, TimeProvider clock)
{
    private readonly string _path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.jsonl");

    public static string Stamp(DateTimeOffset time) => Window.Format(time.ToUnixTimeSeconds());

    /// <summary>An error quotes the field or line that it could not read, which may be a name or an address.</summary>
    public static string WithoutData(string message) => QuotedData().Replace(message, "\"…\"");

    public void Write(string level, string message)
    {
        string time = Stamp(clock.GetUtcNow());
        File.AppendAllText(_path, JsonSerializer.Serialize(new { time, level, message = WithoutData(message) }) + "\n");
    }

    public void KeepLast(int logs) =>
        Array.ForEach(
            [.. Directory.GetFiles(folder, $"{Series.NamePattern}.jsonl").Order(StringComparer.Ordinal).SkipLast(logs)],
            File.Delete
        );

    [GeneratedRegex("""(?<=starts with |such as )".{0,81}"(?=[.,] )|(?<=[0-9]: )".{0,81}?"(?= )""")]
    private static partial Regex QuotedData();
}
