using System.Text.Json;
using System.Text.Json.Serialization;
using MbiSbm.Ingest;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>Writes a scheduled run's events as JSON lines, in a folder of such logs, until it is disposed.</summary>
internal sealed class RunLog : IDisposable
{
    private static readonly JsonSerializerOptions Fields = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private readonly string _folder;
    private readonly string _path;
    private readonly Host _host;

    public RunLog(string folder, string name, Host host)
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        _host = host;
        _path = Path.Combine(_folder, $"{name}.jsonl");
        host.Events.Raised += Write;
    }

    public static string Stamp(DateTimeOffset time) => Window.Format(time.ToUnixTimeSeconds());

    public void KeepLast(int logs)
    {
        string[] files = Directory.GetFiles(_folder, $"{Series.NamePattern}.jsonl");
        foreach (string file in files.Order(StringComparer.Ordinal).SkipLast(logs))
        {
            File.Delete(file);
        }
    }

    public void Dispose() => _host.Events.Raised -= Write;

    private void Write(RunEvent said)
    {
        if (said.Kind == RunEventKind.Progress)
        {
            return;
        }

        object fields = new
        {
            time = Stamp(_host.Clock.GetUtcNow()),
            level = said.Kind.Name(),
            message = said.Fault?.WithoutData(said.Message) ?? said.Message,
            stage = said.Stage,
            file = said.Fault?.File,
            line = said.Fault?.Line,
        };
        File.AppendAllText(_path, JsonSerializer.Serialize(fields, Fields) + "\n");
    }
}
