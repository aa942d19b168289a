using System.Text.Json;
using System.Text.Json.Nodes;
using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The folder of a run, a snapshot, a bundle or a fit, as far as a comparison needs it.</summary>
internal sealed record SavedRun(Manifest? Manifest, FitSummary Fit, Partition Partition, NodeKeys Keys)
{
    public required SavedLevels Saved { get; init; }

    public static SavedRun Read(string folder, Host host)
    {
        Manifest? manifest = Directory.Exists(folder) ? Manifest.Read(folder) : null;
        string fits = manifest is null ? folder : Path.Combine(folder, ModelStage.Folder);
        if (!NodeFile.Communities.IsIn(fits))
        {
            throw new InvalidDataException(
                $"{folder} has no communities. Give the folder of a finished run, of a snapshot or of a fit."
            );
        }

        // A run that stopped after the graph has its new users' numbers beside the old fit.
        if (
            manifest is not null
            && new RunState(host, folder, manifest) is { } run
            && !(run.HasDone(new GraphStage(run)) && run.HasDone(new ModelStage(run, null)))
        )
        {
            throw new InvalidDataException(
                $"{folder}: its fit is not of its present network. Run its recipe to the end."
            );
        }

        SavedLevels saved = new(fits);
        Partition partition = saved.Partition;
        return new(manifest, saved.Summary, partition, NodeKeys.Of(folder, manifest, partition.Ids)) { Saved = saved };
    }

    /// <summary>The same without the titles that some stores have since come to exclude or erase.</summary>
    public SavedRun Shown(params StoreKeys?[] stores)
    {
        Func<string, string, bool>[] rules = [.. stores.OfType<StoreKeys>().Select(store => store.Withheld())];
        bool IsWithheld(string id) =>
            id.Split(':', 2) is [string wiki, string title] && rules.Any(rule => rule(wiki, title));
        HashSet<string> withheld = [.. Partition.Ids[0].Where(IsWithheld)];
        string Id(string id) => withheld.Contains(id) ? $"{id.Split(':')[0]}:{PublicCopy.LeftOut}" : id;

        // A name may be made of titles, of which it keeps the start.
        string[] starts = [.. withheld.Select(id => string.Concat(id.Split(':', 2)[1].Take(20)))];
        string Name(string name) => starts.Any(name.Contains) ? PublicCopy.LeftOut : name;
        return this with
        {
            Partition = Partition with { Ids = [Array.ConvertAll(Partition.Ids[0], Id), Partition.Ids[1]] },
            Fit = Fit with { Names = Fit.Names?.Select(Name).ToArray() },
        };
    }

    /// <summary>What it was asked and what it read, under names like a recipe's.</summary>
    public OrderedDictionary<string, string> Settings()
    {
        OrderedDictionary<string, string> settings = new() { ["K"] = $"{Fit.K}" };
        if (Manifest is null)
        {
            settings["model.method"] = Fit.Method.Name();
            settings["model.covariates"] = Fit.Covariates.Name();
            return settings;
        }

        settings["version"] = Manifest.Version;
        Flatten("", Manifest.Data, settings);
        Flatten("", JsonSerializer.SerializeToNode(Manifest.Analysis, JsonFile.Options), settings);
        foreach ((string file, string hash) in Manifest.Inputs)
        {
            settings[$"SHA-256 of {file}"] = $"{hash[..16]}…";
        }

        return settings;
    }

    private static void Flatten(string name, JsonNode? node, IDictionary<string, string> settings)
    {
        IEnumerable<(string Name, JsonNode? Part)>? parts = node switch
        {
            JsonObject table => table.Select(entry => ($"{name}.{entry.Key}".TrimStart('.'), entry.Value)),
            JsonArray list when list.Any(item => item is not JsonValue) => list.Select(
                (item, index) => ($"{name}.{index + 1}", item)
            ),
            _ => null,
        };
        foreach ((string inner, JsonNode? part) in parts ?? [])
        {
            Flatten(inner, part, settings);
        }

        if (parts is null && node is not null)
        {
            settings[name] =
                node is JsonArray values ? string.Join(", ", values)
                : name is "window.from" or "window.to" ? Window.Format(node.GetValue<long>())
                : $"{node}";
        }
    }
}
