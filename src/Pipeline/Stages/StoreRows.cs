using MbiSbm.Graph;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// The store's rows for the nodes whose ids are only numbers: users, and masked pages. Numbers shift from run to run,
/// and
/// by these a node is known again. They lie hidden in the network's folder, and are never exported.
/// </summary>
internal static class StoreRows
{
    private const string UsersFile = $"{GraphStage.Folder}/.store-rows";
    private const string PagesFile = $"{GraphStage.Folder}/.masked-rows";

    public static IEnumerable<string> Files(string run) =>
        ((string[])[UsersFile, PagesFile]).Where(file => File.Exists(Path.Combine(run, file)));

    public static string Key(string store, int row) => $"{store}:{row}";

    public static void Write(string run, string store, IEnumerable<int> users, Dictionary<string, int> masked)
    {
        Directory.CreateDirectory(Path.Combine(run, GraphStage.Folder));
        File.WriteAllLines(Path.Combine(run, UsersFile), users.Select(row => Key(store, row)));
        if (masked.Count > 0)
        {
            JsonFile.Write(
                Path.Combine(run, PagesFile),
                masked.ToDictionary(page => page.Key, page => Key(store, page.Value))
            );
        }
    }

    /// <summary>By number from 0; null for a network that did not come from a store.</summary>
    public static string[]? Users(string run) =>
        File.Exists(Path.Combine(run, UsersFile)) ? File.ReadAllLines(Path.Combine(run, UsersFile)) : null;

    /// <summary>By side, what identifies each node across runs.</summary>
    public static string[][] Keys(Network network, string run)
    {
        Dictionary<string, string> masked =
            JsonFile.ReadIfThere<Dictionary<string, string>>(Path.Combine(run, PagesFile)) ?? [];
        return
        [
            [.. network.Pages.Select(page => masked.GetValueOrDefault(page.Id, page.Id))],
            Users(run) ?? [.. network.Users.Select(user => user.Id)],
        ];
    }
}
