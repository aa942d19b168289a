using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>The plain attributes of nodes, which a reader would think of before any community.</summary>
public enum Fact
{
    Degree,
    FirstEdit,
    Wiki,
    Namespace,
    Kind,
    Country,
    Label,
}

/// <summary>One plain attribute of the nodes of one side.</summary>
/// <param name="Side">The side.</param>
/// <param name="Fact">The attribute.</param>
/// <param name="Words">Each node's value, or null where it is unknown. Degrees have only numbers.</param>
public sealed record NodeFact(Side Side, Fact Fact, string?[] Words)
{
    /// <summary>For an attribute that has an order: each node's place in it, or NaN.</summary>
    public double[]? Numbers { get; init; }

    /// <summary>Those that a network itself holds, and those of its history, in order.</summary>
    public static List<NodeFact> Of(Network network, IEnumerable<NodeFact> history) =>
        [.. Network.Sides.SelectMany(side => Own(network, side)).Concat(history).OrderBy(one => (one.Side, one.Fact))];

    private static IEnumerable<NodeFact> Own(Network network, Side side)
    {
        NodeSet nodes = network.Nodes(side);
        IEnumerable<int> all = Enumerable.Range(0, nodes.Count);
        yield return new(side, Fact.Degree, [])
        {
            Numbers = [.. all.Select(node => (double)network.Degree(side, node))],
        };
        if (nodes.HasLabels)
        {
            yield return new(side, Fact.Label, [.. all.Select(nodes.Label)]);
        }

        string?[] countries = [.. nodes.Select(node => Atlas.CountryOf(node) is { Length: > 0 } code ? code : null)];
        if (countries.Any(code => code is not null))
        {
            yield return new(side, Fact.Country, countries);
        }
    }
}
