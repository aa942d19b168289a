using System.Globalization;

namespace MbiSbm.Pipeline;

/// <summary>
/// The store's rows for a network's nodes. Users' numbers shift from run to run and pages are renamed, and by these a
/// node is known again. They lie hidden in the network's folder, and are never exported.
/// </summary>
internal static class StoreRows
{
    private const string UsersFile = $"{GraphStage.Folder}/.store-rows";
    private const string PagesFile = $"{GraphStage.Folder}/.page-rows";

    public static IEnumerable<string> Files(string run) =>
        ((string[])[UsersFile, PagesFile]).Where(file => File.Exists(Path.Combine(run, file)));

    public static string Key(string store, int row) => $"{store}:{row}";

    public static void Write(string run, string store, IEnumerable<int> users, IEnumerable<(string Id, int Row)> pages)
    {
        Directory.CreateDirectory(Path.Combine(run, GraphStage.Folder));
        File.WriteAllLines(Path.Combine(run, UsersFile), users.Select(row => Key(store, row)));
        using BinaryWriter file = new(File.Create(Path.Combine(run, PagesFile)));
        foreach ((string id, int row) in pages)
        {
            file.Write(id);
            file.Write(row);
        }
    }

    /// <summary>The users' keys, by number from 0; null for a network that did not come from a store.</summary>
    public static string[]? Users(string run) =>
        File.Exists(Path.Combine(run, UsersFile)) ? File.ReadAllLines(Path.Combine(run, UsersFile)) : null;

    /// <summary>The rows of the users with these numbers, or null if they are not known.</summary>
    public static int[]? OfUsers(string run, IReadOnlyCollection<string> ids) =>
        Users(run) is { } keys
        && keys.Length == ids.Count
        && ids.All(id => int.TryParse(id, out int number) && number >= 1 && number <= keys.Length)
            ?
            [
                .. ids.Select(id =>
                    int.Parse(
                        keys[int.Parse(id, CultureInfo.InvariantCulture) - 1].Split(':')[^1],
                        CultureInfo.InvariantCulture
                    )
                ),
            ]
            : null;

    /// <summary>The rows of the pages with these ids, or null if they are not known.</summary>
    public static int[]? OfPages(string run, IEnumerable<string> ids)
    {
        if (!File.Exists(Path.Combine(run, PagesFile)))
        {
            return null;
        }

        Dictionary<string, int> rows = [];
        using BinaryReader file = new(File.OpenRead(Path.Combine(run, PagesFile)));
        for (long length = file.BaseStream.Length; file.BaseStream.Position < length;)
        {
            rows[file.ReadString()] = file.ReadInt32();
        }

        return [.. ids.Select(id => rows.GetValueOrDefault(id))];
    }
}
