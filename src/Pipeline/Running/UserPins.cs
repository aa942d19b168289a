using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// Keeps a recipe's pins on the same people as users' numbers shift. A pin that names an editor becomes that editor's
/// present number, so no output has the name. For a pin by number, the work folder remembers whom it first meant.
/// </summary>
internal sealed class UserPins(RunState state, PinSettings pins)
{
    /// <summary>No user has this number.</summary>
    private const string Nobody = "0";

    /// <summary>
    /// The users of the network that the folder had before this run, which new numbers were read from.
    /// </summary>
    private readonly string[]? _before = pins.Nodes.Any(IsNumbered) ? StoreRows.Users(state.Folder) : null;

    private string MemoryPath => state.WorkPath("pins.json");

    public PinSettings WithoutNames => pins with { Nodes = [.. pins.Nodes.Where(pin => !pin.IsNamedUser)] };

    /// <summary>The pins for the network that is in the folder.</summary>
    public PinSettings Resolved()
    {
        PinnedNode[] named = [.. pins.Nodes.Where(pin => pin.IsNamedUser)];
        if (named.Length == 0 || StoreRows.Users(state.Folder) is not { } users || !File.Exists(state.StorePath))
        {
            return WithoutNames;
        }

        using Store store = new(state.StorePath);
        Dictionary<string, int> numbers = users.Index().ToDictionary(user => user.Item, user => user.Index + 1);
        string storeId = state.Manifest.Ingested!.StoreId;
        IEnumerable<PinnedNode> found = named
            .Zip(EditorSearch.Rows(store, [.. named.Select(pin => pin.Id)]))
            .SelectMany(pin =>
                pin.Second.Select(row => numbers.GetValueOrDefault(StoreRows.Key(storeId, row)))
                    .Where(number => number > 0)
                    .Order()
                    .Select(number => $"{number}")
                    .DefaultIfEmpty(Nobody)
                    .Select(number => pin.First with { Id = number })
            );
        return pins with { Nodes = [.. WithoutNames.Nodes, .. found] };
    }

    /// <summary>Notes whom new pins by number mean, before the network is replaced.</summary>
    public void Remember() => Remember(_before);

    /// <summary>Refuses pins whose numbers have come to mean other people.</summary>
    public void Check()
    {
        string[]? users = pins.Nodes.Any(IsNumbered) ? StoreRows.Users(state.Folder) : null;
        Dictionary<string, string> meant = Remember(users);
        int moved = pins.Nodes.Count(pin =>
            meant.TryGetValue(KeyOf(pin), out string? user) && user != UserAt(users, pin)
        );
        if (moved > 0)
        {
            throw new InvalidDataException(
                $"{moved} of the pins give users by numbers that now mean other people. Name those editors by address "
                    + "or "
                    + "account, or take the numbers anew from network/users.csv."
            );
        }
    }

    private static bool IsNumbered(PinnedNode pin) => pin.Side == Side.User && !pin.IsNamedUser;

    private static string? UserAt(string[]? users, PinnedNode pin) =>
        int.TryParse(pin.Id, out int number) ? users?.ElementAtOrDefault(number - 1) : null;

    private static string KeyOf(PinnedNode pin) => $"{pin.Side} {pin.Id} {pin.Label}";

    /// <summary>
    /// A list keeps its meaning as long as it and the store stay the same. A changed one was made for the network that
    /// the folder has.
    /// </summary>
    private Dictionary<string, string> Remember(string[]? users)
    {
        string[] keys = [.. pins.Nodes.Where(IsNumbered).Select(KeyOf).Distinct().Order(StringComparer.Ordinal)];
        if (keys.Length == 0 || users is not [string anyone, ..])
        {
            return [];
        }

        Memory? memory = JsonFile.ReadIfThere<Memory>(MemoryPath);
        string store = anyone.Split(':')[0];
        Dictionary<string, string> meant =
            memory?.Store == store && memory.Pins.SequenceEqual(keys) ? memory.Users : [];
        if (meant.Count == 0)
        {
            foreach (PinnedNode pin in pins.Nodes.Where(IsNumbered))
            {
                if (UserAt(users, pin) is { } user)
                {
                    meant[KeyOf(pin)] = user;
                }
            }

            JsonFile.Write(MemoryPath, new Memory(store, keys, meant));
        }

        return meant;
    }

    private sealed record Memory(string Store, string[] Pins, Dictionary<string, string> Users);
}
