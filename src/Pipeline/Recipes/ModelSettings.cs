using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>How to fit, as a recipe or the flags say it, before there is a network to find the pins in.</summary>
[JsonConverter(typeof(Flattened))]
internal sealed record ModelSettings(FitOptions Options, PinSettings? Pin)
{
    public static ModelSettings OfFlags(FitOptions options, string? pin, Host host) =>
        new(options, pin is null ? null : PinSettings.Parse(pin, () => pin, host.Events.Warn));

    /// <summary>The settings as a report may show them: a user's id can be a name or an address.</summary>
    internal ModelSettings WithoutUserIds() =>
        Pin is null ? this : this with { Pin = Pin with { Nodes = [.. Pin.Nodes.Select(node => node.Masked())] } };

    internal ModelSettings WithK(int? k) => this with { Options = Options with { K = k } };

    internal FitOptions For(Network network, int threads, Action<string> warn) =>
        Options with { Pins = Pin?.In(network, warn) ?? [], Threads = threads };

    /// <summary>
    /// Manifests hold the options that change a result, and the pins, as one object with a recipe's keys.
    /// </summary>
    private sealed class Flattened : JsonConverter<ModelSettings>
    {
        public override ModelSettings Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
        {
            JsonObject json = JsonNode.Parse(ref reader) as JsonObject ?? throw new JsonException();
            return new(json.Deserialize<FitOptions>(options)!, json["pin"].Deserialize<PinSettings>(options));
        }

        public override void Write(Utf8JsonWriter writer, ModelSettings value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            foreach (
                (string name, JsonNode? option) in JsonSerializer
                    .SerializeToNode(value.Options, JsonFile.Options)!
                    .AsObject()
            )
            {
                if (name == "seed" && value.Pin is not null)
                {
                    writer.WritePropertyName("pin");
                    JsonSerializer.Serialize(writer, value.Pin, options);
                }

                if (name is not ("threads" or "pins"))
                {
                    writer.WritePropertyName(name);
                    option!.WriteTo(writer);
                }
            }

            writer.WriteEndObject();
        }
    }
}
