using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MbiSbm.Ingest;

/// <summary>
/// The editors who were erased from a store, and must not come back. Only keyed hashes of them are kept.
/// </summary>
internal sealed class Erasures
{
    private const string Note = "erased";

    private readonly Store _store;
    private Stored _stored;

    public Erasures(Store store)
    {
        _store = store;
        _stored = store.Note<Stored>(Note) ?? new([], [], []);
        Editors = SetOf(_stored);
    }

    public EditorSet Editors { get; private set; }

    public int Count => _stored.Hashes.Length;

    /// <param name="editor">An account, an address or a range.</param>
    /// <param name="secret">The key of the hashes, if the store has none yet.</param>
    public void Add(string editor, byte[] secret)
    {
        (string key, int? length) = EditorSet.KeyOf(editor);
        secret = _stored.Secret.Length > 0 ? _stored.Secret : secret;
        Keep(
            new(
                secret,
                [.. _stored.Hashes.Union([Hash(secret, key)])],
                [.. _stored.Lengths.Union(length is { } bits ? [bits] : [])]
            )
        );
    }

    /// <summary>Whether a file that <see cref="Export"/> wrote has erasures that the store has not.</summary>
    public bool Lack(string path) => File.Exists(path) && Read(path).Hashes.Except(_stored.Hashes).Any();

    public void Export(string path)
    {
        File.WriteAllText($"{path}.part", JsonSerializer.Serialize(_stored));
        File.Move($"{path}.part", path, overwrite: true);
    }

    public void Import(string path)
    {
        Stored other = Read(path);
        Keep(
            Count == 0 || other.Secret.SequenceEqual(_stored.Secret)
                ? new(other.Secret, [.. _stored.Hashes.Union(other.Hashes)], [.. _stored.Lengths.Union(other.Lengths)])
                : throw new InvalidDataException(
                    $"{path} records the erasures of another store. Delete it, and `forget` those editors again."
                )
        );
    }

    /// <summary>A note without the entries that name an erased editor.</summary>
    public string Scrubbed(string key, string json)
    {
        if (Count == 0 || key == Note)
        {
            return json;
        }

        bool isOfAccounts = key.StartsWith(LiveHistories.BotsPrefix, StringComparison.Ordinal);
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

    private static EditorSet SetOf(Stored stored)
    {
        HashSet<string> hashes = [.. stored.Hashes];
        return new(hashes.Count == 0 ? null : stored.Lengths, key => hashes.Contains(Hash(stored.Secret, key)));
    }

    private static string Hash(byte[] secret, string key) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes(key)));

    private static Stored Read(string path) => JsonSerializer.Deserialize<Stored>(File.ReadAllText(path))!;

    private void Keep(Stored stored)
    {
        _stored = stored;
        Editors = SetOf(stored);
        _store.SaveNote(Note, stored);
    }

    private sealed record Stored(byte[] Secret, string[] Hashes, int[] Lengths);
}
