using System.Runtime.CompilerServices;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>A table of a fit with a row for each node, pages first. Its first columns are side and id.</summary>
public sealed class NodeFile
{
    private readonly string _firstColumn;

    private NodeFile(string name, string firstColumn)
    {
        Name = name;
        _firstColumn = firstColumn;
    }

    public static NodeFile Communities { get; } = new("communities.csv", "community");

    public static NodeFile Levels { get; } = new("levels.csv", "level_1");

    public static NodeFile Detail { get; } = new("detail.csv", "subcommunity");

    public static NodeFile Stability { get; } = new("stability.csv", "level_1");

    public static NodeFile Nodes { get; } = new("nodes.csv", "community");

    public string Name { get; }

    public bool IsIn(string folder) => File.Exists(Path.Combine(folder, Name));

    /// <summary>Deletes that of an earlier fit, but no other file of its name. Returns whether there was one.</summary>
    public bool Withdraw(string folder)
    {
        string path = Path.Combine(folder, Name);
        bool found = IsIn(folder) && File.ReadLines(path).Take(1).Any(IsOurs);
        if (found)
        {
            File.Delete(path);
        }

        return found;

        bool IsOurs(string header) => header.Split(',') is ["side", "id", string first, ..] && first == _firstColumn;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Write(Network network, string folder, IEnumerable<string> columns, Action<CsvFile, Side, int> fields)
    {
        using CsvFile csv = new(Path.Combine(folder, Name), ["side", "id", .. columns]);
        foreach (Side side in Network.Sides)
        {
            string name = side.Name();
            for (int node = 0; node < network.Nodes(side).Count; node++)
            {
                fields(csv.Text(name).Text(network.Nodes(side).Utf8Id(node)), side, node);
                csv.EndRow();
            }
        }
    }

    internal Table Open(string folder) =>
        Table.Open(Path.Combine(folder, Name), new(new Column(_firstColumn)), new(_ => { }));

    /// <summary>Hands over the table at each node's row.</summary>
    internal void Read(Network network, string folder, Action<Table, int, int> row)
    {
        using Table table = Open(folder);
        foreach (Side side in Network.Sides)
        {
            foreach ((int position, Node node) in network.Nodes(side).Index())
            {
                if (!table.Read() || CsvFile.Unguard(table[1]) != node.Id)
                {
                    throw table.Error("the fit is not of this network.");
                }

                row(table, (int)side, position);
            }
        }
    }
}
