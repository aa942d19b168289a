using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// What was erased from a store, and must not come back: editors, of whom only keyed hashes are kept, and the revisions
/// that a wiki has withdrawn. The store has it as a note, and a file beside it outlasts the store.
/// </summary>
/// <param name="Secret">The key of the hashes.</param>
/// <param name="Hashes">Those of the accounts, addresses and ranges.</param>
/// <param name="Lengths">The prefix lengths of the ranges.</param>
internal sealed record Erasures(byte[] Secret, string[] Hashes, int[] Lengths)
{
    public const string Note = "erased";

    private EditorSet? _editors;

    public static Erasures None => new([], [], []);

    /// <summary>By wiki and revision.</summary>
    public Dictionary<string, Dictionary<long, Withdrawal>> Withdrawn { get; init; } = [];

    /// <summary>How many withdrawals were taken back. Files are read again whenever it rises.</summary>
    public int Restored { get; init; }

    internal EditorSet Editors =>
        _editors ??= Hashes.ToHashSet() is { Count: > 0 } hashes
            ? new(Lengths, key => hashes.Contains(Hash(Secret, key)))
            : new(null, _ => false);

    /// <summary>The editors and revisions that are kept out now.</summary>
    internal int Standing => Hashes.Length + Withdrawn.Values.Sum(revisions => revisions.Count);

    /// <summary>All that was ever erased or taken back, so it only rises.</summary>
    internal int Count => Standing + (2 * Restored);

    /// <summary>Those that a file records; none if there is no file.</summary>
    public static Erasures Read(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<Erasures>(File.ReadAllText(path)) ?? None : None;
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path}: it is damaged. Delete it, and a run writes it again.", error);
        }
    }

    public static Erasures Of(IEnumerable<string> editors, byte[] secret)
    {
        (string Key, int? Length)[] keys = [.. editors.Select(EditorSet.KeyOf)];
        int[] lengths = [.. keys.Select(one => one.Length).OfType<int>()];
        return new(secret, [.. keys.Select(one => Hash(secret, one.Key))], lengths);
    }

    public Dictionary<long, Withdrawal> WithdrawnFrom(string wiki) => Withdrawn.GetValueOrDefault(wiki) ?? [];

    /// <summary>
    /// Null if the two have hashes under different keys. Where one has taken more back, its withdrawals are the newer.
    /// </summary>
    public Erasures? With(Erasures other)
    {
        if (Hashes.Length > 0 && other.Hashes.Length > 0 && !Secret.SequenceEqual(other.Secret))
        {
            return null;
        }

        int restored = Math.Max(Restored, other.Restored);
        Erasures[] newest = Array.FindAll([this, other], one => one.Restored == restored);
        byte[] secret = Hashes.Length > 0 ? Secret : other.Secret;
        return new(secret, [.. Hashes.Union(other.Hashes)], [.. Lengths.Union(other.Lengths)])
        {
            Restored = restored,
            Withdrawn = newest
                .SelectMany(one => one.Withdrawn)
                .GroupBy(wiki => wiki.Key, wiki => wiki.Value)
                .ToDictionary(wiki => wiki.Key, Gravest),
        };
    }

    /// <summary>The same after a wiki has withdrawn some revisions, and shown others again.</summary>
    public Erasures After(string wiki, Dictionary<long, Withdrawal> found, long[] restored) =>
        this with
        {
            Restored = Restored + restored.Length,
            Withdrawn = new(Withdrawn)
            {
                [wiki] = Gravest([WithdrawnFrom(wiki).ExceptBy(restored, one => one.Key).ToDictionary(), found]),
            },
        };

    public bool Covers(Erasures other) =>
        Restored >= other.Restored
        && !other.Hashes.Except(Hashes).Any()
        && other.Withdrawn.All(wiki => !wiki.Value.Except(WithdrawnFrom(wiki.Key)).Any());

    /// <summary>It is on the disk when this returns.</summary>
    public void Write(string path)
    {
        using (FileStream file = OwnFiles.Create($"{path}.part", like: path))
        {
            JsonSerializer.Serialize(file, this);
            file.Flush(flushToDisk: true);
        }

        File.Move($"{path}.part", path, overwrite: true);
    }

    /// <summary>A note without the entries that name an erased editor.</summary>
    public string Scrubbed(string key, string json)
    {
        if (Hashes.Length == 0 || key == Note)
        {
            return json;
        }

        bool isOfAccounts =
            key == Exclusions.EditorsNote || key.StartsWith(LiveHistories.BotsPrefix, StringComparison.Ordinal);
        bool Names(JsonNode? node) =>
            node switch
            {
                JsonValue value when value.TryGetValue(out string? text) => isOfAccounts
                    ? Editors.Contain(text)
                    : Editors.AreNamedIn(text, null),
                JsonObject entry when entry["Namespace"] is JsonValue space && entry["Title"] is JsonValue title =>
                    Editors.AreNamedIn((string)title!, (int)space),
                JsonObject entry => entry.Any(field => field.Value is JsonValue && Names(field.Value)),
                _ => false,
            };

        JsonNode? note = JsonNode.Parse(json);
        foreach (
            JsonArray list in (
                note is JsonObject fields ? fields.Select(field => field.Value) : [note]
            ).OfType<JsonArray>()
        )
        {
            list.RemoveAll(Names);
        }

        return note is JsonValue && Names(note) ? "\"\"" : note?.ToJsonString() ?? json;
    }

    private static Dictionary<long, Withdrawal> Gravest(IEnumerable<Dictionary<long, Withdrawal>> lists) =>
        lists
            .SelectMany(list => list)
            .GroupBy(one => one.Key, one => one.Value)
            .ToDictionary(one => one.Key, one => one.Max());

    private static string Hash(byte[] secret, string key) =>
        Convert.ToHexStringLower(Digests.Keyed(secret, Encoding.UTF8.GetBytes(key)));
}
