using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>Labelled nodes by label and community, and the best one-to-one match between the two.</summary>
internal sealed class Confusion
{
    private readonly Dictionary<(string, int), int> _counts = [];
    private readonly string?[] _matches;

    public Confusion(FittedNetwork fitted)
    {
        Dictionary<string, int> numbers = [];
        Contingency table = new();
        foreach (Side side in Network.Sides)
        {
            foreach (
                (int position, Node node) in fitted
                    .Network.Nodes(side)
                    .Index()
                    .Where(node => node.Item.Label is not null)
            )
            {
                string label = node.Label!;
                int community = fitted.Community(side, position);
                numbers.TryAdd(label, numbers.Count);
                table.Add(numbers[label], community);
                _counts[(label, community)] = Count(label, community) + 1;
            }
        }

        string[] names = [.. numbers.Keys];
        _matches = Array.ConvertAll(table.Total == 0 ? [] : table.BestMatch(), label =>
            label < 0 ? null : names[label]
        );
        Labels = [.. _matches.OfType<string>().Union(names.Order(NaturalOrder.Instance))];
    }

    /// <summary>Those that are matched first, in their communities' order.</summary>
    public IReadOnlyList<string> Labels { get; }

    public int Count(string label, int community) => _counts.GetValueOrDefault((label, community));

    public string? LabelOf(int community) => _matches.ElementAtOrDefault(community);
}
