using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>How well a fit recovers the true labels. Nodes that are pinned or have no label are left out.</summary>
/// <param name="MatchedNmi">Mutual information over joint entropy, with both sides stacked.</param>
/// <param name="PageNmi">The same for pages alone; null if none is scored.</param>
/// <param name="UserNmi">The same for users alone; null if none is scored.</param>
/// <param name="Misclassification">The share of nodes that is wrong under the best assignment of labels.</param>
/// <param name="ScoredNodes">The number of nodes that were scored.</param>
public sealed record Accuracy(
    double MatchedNmi,
    double? PageNmi,
    double? UserNmi,
    double Misclassification,
    int ScoredNodes
)
{
    /// <summary>Scores a fit of the network. Null if no node can be scored.</summary>
    public static Accuracy? Of(Network network, Fit fit) => Of(network, fit.Labels, fit.Pins);

    /// <summary>Scores a community for each node, by side.</summary>
    [Experimental(Plumbing.Id)]
    public static Accuracy? Of(Network network, int[][] communities, IEnumerable<Pin> pins)
    {
        (Contingency both, Contingency[] bySide) = Tables(network, communities, pins);
        double?[] sides = Array.ConvertAll(bySide, table => table.Total == 0 ? (double?)null : table.Nmi());
        return both.Total == 0 ? null : new(both.Nmi(), sides[0], sides[1], both.Misclassification(), both.Total);
    }

    /// <summary>The adjusted mutual information of the labelled nodes, with both sides stacked.</summary>
    internal static double Ami(Network network, int[][] communities) => Tables(network, communities, []).Both.Ami();

    private static (Contingency Both, Contingency[] BySide) Tables(
        Network network,
        int[][] communities,
        IEnumerable<Pin> pins
    )
    {
        HashSet<(Side, int)> pinned = [.. pins.Select(pin => (pin.Side, pin.Node))];
        Dictionary<string, int> numbers = [];
        Contingency both = new();
        Contingency[] bySide = [new(), new()];
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < network.Nodes(side).Count; node++)
            {
                if (network.Nodes(side).Label(node) is { } label && !pinned.Contains((side, node)))
                {
                    int truth = numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label];
                    both.Add(truth, communities[(int)side][node]);
                    bySide[(int)side].Add(truth, communities[(int)side][node]);
                }
            }
        }

        return (both, bySide);
    }
}
