using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Analysis;

/// <summary>detail.csv: the level below the communities, and how far each node can be trusted.</summary>
/// <param name="Subcommunities">By side, each node's sub-community from 0. No two communities share one.</param>
/// <param name="Stability">By side, the share of refits in which each node stays with its community.</param>
public sealed record FitDetail(int[][] Subcommunities, double[][] Stability)
{
    public const string FileName = "detail.csv";

    private static readonly string[] Headers = ["side", "id", "subcommunity", "stability"];

    /// <summary>Null if the fit has none.</summary>
    public static FitDetail? Read(Network network, string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        using Table table = Table.Open(path, new(new Column("subcommunity")), new(_ => { }));
        FitDetail detail = new(
            Array.ConvertAll(Network.Sides, side => new int[network.Nodes(side).Count]),
            Array.ConvertAll(Network.Sides, side => new double[network.Nodes(side).Count])
        );
        foreach (Side side in Network.Sides)
        {
            foreach ((int position, Node node) in network.Nodes(side).Index())
            {
                if (!table.Read() || CsvFile.Unguard(table[1]) != node.Id)
                {
                    throw table.Error("the fit is not of this network.");
                }

                detail.Subcommunities[(int)side][position] = (int)(table.Whole(2) ?? 1) - 1;
                detail.Stability[(int)side][position] = table.Number(3) ?? 0;
            }
        }

        return detail;
    }

    /// <summary>Deletes that of an earlier fit, but no other file of its name.</summary>
    public static void Withdraw(string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (File.Exists(path) && File.ReadLines(path).FirstOrDefault() == string.Join(',', Headers))
        {
            File.Delete(path);
        }
    }

    public void Write(Network network, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, FileName), Headers);
        foreach (Side side in Network.Sides)
        {
            string name = side.Name();
            foreach ((int position, Node node) in network.Nodes(side).Index())
            {
                csv.Text(name).Text(node.Id).Number(Subcommunities[(int)side][position] + 1);
                csv.Number(Stability[(int)side][position]).EndRow();
            }
        }
    }
}
