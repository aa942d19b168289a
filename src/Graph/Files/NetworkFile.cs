using System.Globalization;
using System.Runtime.CompilerServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads and writes networks.</summary>
public static class NetworkFile
{
    /// <summary>
    /// Reads a NETWORK folder, an edge list, a matrix or a graph file, in any form of docs/files.md. Nodes take a
    /// canonical order, so the order of rows does not matter.
    /// </summary>
    /// <param name="path">The folder or file.</param>
    /// <param name="options">What the file itself cannot say.</param>
    /// <exception cref="InvalidDataException">
    /// The input is wrong; the message names the cause and the place.
    /// </exception>
    public static Network Read(string path, NetworkFileOptions? options = null)
    {
        Network network = NetworkReader.Read(path, options ?? new());
        if (options?.Warn is { } warn)
        {
            LookAlikes.Warn(network, path, warn);
        }

        return network;
    }

    /// <summary>
    /// Writes <c>edges.csv</c>, <c>pages.csv</c> and <c>users.csv</c> into a folder, which it creates, a
    /// table of features for each side that has counts, and <c>timing.csv</c> if it came from edits with times.
    /// </summary>
    public static void Write(Network network, string folder)
    {
        Directory.CreateDirectory(folder);
        Task nodes = Task.Run(() =>
        {
            WriteNodes(network.Pages, Path.Combine(folder, "pages.csv"));
            WriteNodes(network.Users, Path.Combine(folder, "users.csv"));
            FeatureTable.Write(network.Pages, Path.Combine(folder, "page_features.csv"));
            FeatureTable.Write(network.Users, Path.Combine(folder, "user_features.csv"));
        });
        Task timing = Task.Run(() => TimingFile.Write(network, IdsOf(network.Users), folder));
        try
        {
            WriteEdges(network, Path.Combine(folder, "edges.csv"));
        }
        finally
        {
            Task.WhenAll(nodes, timing).GetAwaiter().GetResult();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteEdges(Network network, string path)
    {
        Adjacency links = network.Links(Side.Page);
        using CsvFile csv = new(path, links.Weights is null ? ["page", "user"] : ["page", "user", "weight"]);
        Func<int, ReadOnlySpan<byte>> users = IdsOf(network.Users);
        for (int page = 0; page < links.Count; page++)
        {
            ReadOnlySpan<byte> id = network.Pages.Utf8Id(page);
            for (int edge = links.Offsets[page]; edge < links.Offsets[page + 1]; edge++)
            {
                csv.Text(id).Text(users(links.Neighbours[edge]));
                (links.Weights is null ? csv : csv.Number(links.Weights[edge])).EndRow();
            }
        }
    }

    /// <summary>Where ids only count from 1, writing one is quicker than fetching it from memory.</summary>
    private static Func<int, ReadOnlySpan<byte>> IdsOf(NodeSet nodes)
    {
        byte[] digits = new byte[10];
        ReadOnlySpan<byte> Number(int node)
        {
            (node + 1).TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
            return digits.AsSpan(0, length);
        }

        return Enumerable.Range(0, nodes.Count).All(node => nodes.Utf8Id(node).SequenceEqual(Number(node)))
            ? Number
            : nodes.Utf8Id;
    }

    private static void WriteNodes(NodeSet nodes, string path)
    {
        IReadOnlyList<NodeColumn> columns = NodeColumn.Of(nodes);
        using CsvFile csv = new(path, ["id", .. columns.Select(column => column.Name)]);
        foreach ((int position, Node node) in nodes.Index())
        {
            csv.Row([node.Id, .. columns.Select(column => column.Value(node, position))]);
        }
    }
}
