using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Pipeline;

/// <summary>Which nodes have a known label: all the labelled ones of a side, or those of a list.</summary>
internal sealed record PinSettings(Side? Side, IReadOnlyList<PinnedNode> Nodes)
{
    /// <param name="text">
    /// "pages", "users", or the name of a table with the columns id and label, and maybe side.
    /// </param>
    /// <param name="find">Finds that table.</param>
    /// <param name="warn">Told of assumptions.</param>
    public static PinSettings Parse(string text, Func<string> find, Action<string> warn)
    {
        if (text is "pages" or "users")
        {
            return new(text == "pages" ? Graph.Side.Page : Graph.Side.User, []);
        }

        TableShape shape = new(new Column("id"), new Column("label"));
        using Table table = Table.Open(find(), shape, new(warn));
        int id = table.Find(shape.Required[0]);
        int label = table.Find(shape.Required[1]);
        int side = table.Find(new("side"));
        List<PinnedNode> nodes = [];
        while (table.Read())
        {
            Side which =
                side < 0
                    ? Graph.Side.Page
                    : EnumNames.Parse<Side>(table[side].TrimEnd('s'))
                        ?? throw table.Error("the side must be page or user.");
            nodes.Add(new(which, CsvFile.Unguard(table.Required(id)), table.Required(label)));
        }

        return new(null, nodes);
    }

    internal List<Pin> In(Network network, Action<string> warn)
    {
        List<Pin> pins = Side is { } side
            ?
            [
                .. network
                    .Nodes(side)
                    .Select((node, at) => node.Label is null ? null : new Pin(side, at, node.Label))
                    .OfType<Pin>(),
            ]
            :
            [
                .. Nodes
                    .GroupBy(pin => pin.Side)
                    .SelectMany(listed =>
                        listed.Join(
                            network.Nodes(listed.Key).Index(),
                            pin => pin.Id,
                            node => node.Item.Id,
                            (pin, node) => new Pin(pin.Side, node.Index, pin.Label)
                        )
                    ),
            ];
        if (pins.Count == 0)
        {
            throw new InvalidDataException(
                Side is null
                    ? "No id among the pins is in the network. Write the ids as pages.csv and users.csv have them."
                    : "The side that is to be pinned has no labels."
            );
        }

        if (pins.Count < Nodes.Count)
        {
            warn($"{Nodes.Count - pins.Count} of the {Nodes.Count} pinned ids are not in the network.");
        }

        return pins;
    }
}

internal sealed record PinnedNode(Side Side, string Id, string Label)
{
    /// <summary>
    /// Whether, in a network that was built from edits, it is an editor's name and not a user's number.
    /// </summary>
    internal bool IsNamedUser => Side == Side.User && !Id.All(char.IsAsciiDigit);

    internal PinnedNode Masked() => Side == Side.User ? this with { Id = "(a user)" } : this;
}
