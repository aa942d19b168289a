using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// Keeps a recipe's pins on the same people as users' numbers shift. A pin that names an editor becomes that editor's
/// present number, so no output has the name. For a pin by number, of a user or of a masked page, the work folder
/// remembers whom it first meant.
/// </summary>
internal sealed class UserPins(RunState state, PinSettings pins, PublicCopy recipe)
{
    /// <summary>No user has this number.</summary>
    private const string Nobody = "0";

    /// <summary>What the numbers meant in the network before this run, which new ones were read from.</summary>
    private readonly Meanings? _before = MeaningsIn(state, pins);

    private string MemoryPath => state.WorkPath("pins.json");

    public PinSettings WithoutNames =>
        pins with
        {
            Nodes = [.. pins.Nodes.Where(pin => !pin.IsNamedUser).Select(Shown)],
        };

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
        PinnedNode[] all = [.. WithoutNames.Nodes, .. found];
        foreach (
            IGrouping<string, string> user in all.Where(pin => pin is { Side: Side.User, Id: not Nobody })
                .Distinct()
                .GroupBy(pin => pin.Id, pin => Table.Quote(pin.Label))
        )
        {
            if (user.Count() > 1)
            {
                throw new InvalidDataException(
                    $"The pins give one editor the labels {string.Join(" and ", user)}. Look for a name that is listed "
                        + "twice, or ranges that overlap."
                );
            }
        }

        return pins with { Nodes = all };
    }

    /// <summary>Notes whom new pins by number mean, before the network is replaced.</summary>
    public void Remember()
    {
        if (_before is null)
        {
            return;
        }

        Meanings meant = Remembered() ?? _before;
        foreach ((string pin, string row) in _before.Users)
        {
            meant.Users.TryAdd(pin, row);
        }

        JsonFile.Write(MemoryPath, meant);
    }

    /// <summary>Refuses pins whose numbers have come to mean other people.</summary>
    public void Check()
    {
        if (MeaningsIn(state, pins) is not { } now)
        {
            return;
        }

        // A new store has other rows, so only the very same network shows that the numbers have kept their meaning.
        Meanings meant =
            Remembered() is { } known && (known.Store == now.Store || known.Network != now.Network) ? known : now;
        int moved = now.Pins.Count(pin =>
            meant.Users.TryGetValue(pin, out string? user) && user != now.Users.GetValueOrDefault(pin)
        );
        if (moved > 0)
        {
            throw new InvalidDataException(
                $"{moved} of the pins give users or their pages by numbers that "
                    + (meant.Store == now.Store ? "now" : "in a new store may now")
                    + " mean other people. Name those editors by address or account, or take the numbers anew from "
                    + "the folder network/."
            );
        }

        JsonFile.Write(MemoryPath, now);
    }

    private static bool IsNumbered(PinnedNode pin) =>
        pin.Side == Side.User ? !pin.IsNamedUser : DatasetNodes.IsMasked(pin.Id);

    private static string KeyOf(PinnedNode pin) => $"{pin.Side} {pin.Id} {pin.Label}";

    /// <summary>Null if no pin is by number, or the folder has no network yet.</summary>
    private static Meanings? MeaningsIn(RunState state, PinSettings pins)
    {
        PinnedNode[] numbered = [.. pins.Nodes.Where(IsNumbered).Distinct().OrderBy(KeyOf, StringComparer.Ordinal)];
        string edges = state.PathOf($"{GraphStage.Folder}/edges.csv");
        if (
            numbered.Length == 0
            || !File.Exists(edges)
            || StoreRows.Users(state.Folder) is not [string anyone, ..] users
        )
        {
            return null;
        }

        string store = anyone.Split(':')[0];
        Dictionary<string, string> meant = [];
        int[]? pages = StoreRows.OfPages(state.Folder, numbered.Select(pin => pin.Id));
        foreach ((int at, PinnedNode pin) in numbered.Index())
        {
            string? row =
                pin.Side == Side.Page ? (pages?[at] > 0 ? StoreRows.Key(store, pages[at]) : null)
                : int.TryParse(pin.Id, out int number) ? users.ElementAtOrDefault(number - 1)
                : null;
            if (row is not null)
            {
                meant[KeyOf(pin)] = row;
            }
        }

        return new(store, Hashes.OfFile(edges), [.. numbered.Select(KeyOf)], meant);
    }

    /// <summary>
    /// A list keeps its meaning while rows are only added or only taken away. Any other was made anew, for the network
    /// that the folder has.
    /// </summary>
    private Meanings? Remembered()
    {
        HashSet<string> keys = [.. pins.Nodes.Where(IsNumbered).Select(KeyOf)];
        return
            JsonFile.ReadIfThere<Meanings>(MemoryPath) is { } memory
            && (keys.IsSupersetOf(memory.Pins) || keys.IsSubsetOf(memory.Pins))
            ? memory
            : null;
    }

    /// <summary>A page that is excluded or masked cannot be in the network under its title.</summary>
    private PinnedNode Shown(PinnedNode pin) =>
        pin.Side == Side.Page
        && (recipe.HidesPage(pin.Id) || (pin.Id.Split(':', 2) is [_, string title] && Titles.IsOfUser(title)))
            ? pin with { Id = PublicCopy.LeftOut }
            : pin;

    private sealed record Meanings(string Store, string Network, string[] Pins, Dictionary<string, string> Users);
}
