using System.Runtime.CompilerServices;
using System.Text;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// Finds ids and labels that may be one, typed twice. They stay apart, since AIDS and Aids are two pages.
/// </summary>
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
            Dictionary<string, string> firsts = [];
            string[] seconds = [.. names.Where(name => !firsts.TryAdd(Folded(name), name))];
            if (seconds is [string second, ..])
            {
                string example =
                    what == "users" ? "" : $", such as {Table.Quote(firsts[Folded(second)])} and {Table.Quote(second)}";
                warn(
                    $"{path}: {seconds.Length} of the {what} differ from another only in case, width or a final "
                        + $"point{example}. They were kept apart."
                );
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

    private static string Folded(string name) =>
        string.Create(
            name.Length
                - (
                    name is [.., >= '0' and <= '9', '.', '0'] ? 2
                    : name is [.., '.'] ? 1
                    : 0
                ),
            name,
            (folded, text) =>
            {
                for (int at = 0; at < folded.Length; at++)
                {
                    folded[at] = char.ToLowerInvariant(
                        text[at] is >= '！' and <= '～' ? (char)(text[at] - '！' + '!') : text[at]
                    );
                }
            }
        );
}
