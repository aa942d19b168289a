using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads and writes networks.</summary>
public static class NetworkFile
{
    /// <summary>
    /// Reads a NETWORK folder, an edge list, a Matrix Market file or a MATLAB v5 file. Nodes take a canonical order,
    /// so the order of rows does not matter.
    /// </summary>
    /// <param name="path">The folder or file.</param>
    /// <param name="options">What the file itself cannot say.</param>
    /// <exception cref="InvalidDataException">
    /// The input is wrong; the message names the cause and the place.
    /// </exception>
    public static Network Read(string path, NetworkFileOptions? options = null)
    {
        options ??= new();
        TableOptions tables = new(options.Warn ?? (_ => { })) { Encoding = options.Encoding };
        if (Directory.Exists(path))
        {
            string edges = Member(path, "edges")
                ?? throw new InvalidDataException($"{path}: the folder has no edges.csv.");
            return EdgeListReader.Read(edges, Member(path, "pages"), Member(path, "users"), tables);
        }

        string head = TextFile.Head(path);
        bool isMatlab =
            head.StartsWith("MATLAB ", StringComparison.Ordinal)
            || path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        return isMatlab ? MatNetwork.Read(path, options)
            : MatrixMarket.Describes(head) ? MatrixMarket.Read(path, tables)
            : EdgeListReader.Read(path, null, null, tables);
    }

    /// <summary>
    /// Writes <c>edges.csv</c>, <c>pages.csv</c> and <c>users.csv</c> into a folder, which it creates.
    /// </summary>
    public static void Write(Network network, string folder)
    {
        Directory.CreateDirectory(folder);
        WriteNodes(network.Pages, Path.Combine(folder, "pages.csv"));
        WriteNodes(network.Users, Path.Combine(folder, "users.csv"));
        bool weighted = network.Links(Side.Page).Weights is not null;
        using CsvFile csv = new(
            Path.Combine(folder, "edges.csv"),
            weighted ? ["page", "user", "weight"] : ["page", "user"]
        );
        foreach (Edge edge in network.Edges)
        {
            csv.Text(network.Pages[edge.Page].Id).Text(network.Users[edge.User].Id);
            (weighted ? csv.Number(edge.Weight) : csv).EndRow();
        }
    }

    private static string? Member(string folder, string name) =>
        ((string[])[".csv", ".csv.gz", ".csv.bz2", ".tsv"])
            .Select(extension => Path.Combine(folder, name + extension))
            .FirstOrDefault(File.Exists);

    private static void WriteNodes(NodeSet nodes, string path)
    {
        IReadOnlyList<NodeColumn> columns = NodeColumn.Of(nodes);
        using CsvFile csv = new(path, ["id", .. columns.Select(column => column.Name)]);
        foreach (Node node in nodes)
        {
            csv.Row([node.Id, .. columns.Select(column => column.Value(node))]);
        }
    }
}
