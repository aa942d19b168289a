using System.Runtime.CompilerServices;
using System.Text;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Warns of a network's ids and labels that may be one, typed twice.</summary>
internal static class LookAlikes
{
    public static void Warn(Network network, string path, Action<string> warn)
    {
        NodeSet[] sides = [network.Pages, network.Users];
        IEnumerable<string> labels = sides
            .Where(side => side.HasLabels)
            .SelectMany(side => Enumerable.Range(0, side.Count).Select(side.Label))
            .OfType<string>()
            .Distinct();
        foreach (
            (string what, IEnumerable<string> names) in ((string, IEnumerable<string>)[])
                [("pages", Ids(network.Pages)), ("users", Ids(network.Users)), ("labels", labels)]
        )
        {
            if (Spelling.LookAlikes(what, names) is { } warning)
            {
                warn($"{path}: {warning}");
            }
        }
    }

    /// <summary>None if all are folded as they are, as numbers are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IEnumerable<string> Ids(NodeSet nodes)
    {
        for (int node = 0; node < nodes.Count; node++)
        {
            foreach (byte letter in nodes.Utf8Id(node))
            {
                if (letter is (>= (byte)'A' and <= (byte)'Z') or (byte)'.' or > 127)
                {
                    return Enumerable.Range(0, nodes.Count).Select(one => Encoding.UTF8.GetString(nodes.Utf8Id(one)));
                }
            }
        }

        return [];
    }
}
