using System.Globalization;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>
/// history.csv in a network's folder: what the edits say of each node. It explains a fit and takes no part in one.
/// </summary>
public static class NodeHistory
{
    private const string FileName = "history.csv";

    private static readonly Fact[] Facts = [Fact.FirstEdit, Fact.Wiki, Fact.Namespace, Fact.Kind];
    private static readonly string[] Headers = ["side", "id", .. Facts.Select(fact => fact.Name())];

    public static void Write(string folder, IEnumerable<Row> rows)
    {
        using CsvFile csv = new(Path.Combine(Directory.CreateDirectory(folder).FullName, FileName), Headers);
        string[] sides = Array.ConvertAll(Network.Sides, side => side.Name());
        foreach (Row row in rows)
        {
            csv.Row(sides[(int)row.Side], row.Id, row.FirstEdit, row.Wiki, row.Namespace, row.Kind);
        }
    }

    /// <summary>None if the folder has no such file, or one of someone else's making.</summary>
    public static NodeFact[] Read(string folder, Network network)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path) || File.ReadLines(path).FirstOrDefault() != string.Join(',', Headers))
        {
            return [];
        }

        TextIndex[] ids = [new(), new()];
        string?[][][] values = Array.ConvertAll(
            Network.Sides,
            side => Array.ConvertAll(Facts, _ => new string?[network.Nodes(side).Count])
        );
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < network.Nodes(side).Count; node++)
            {
                ids[(int)side].Add(System.Text.Encoding.UTF8.GetString(network.Nodes(side).Utf8Id(node)));
            }
        }

        // The values are few, so one copy of each is kept.
        Dictionary<string, string> words = [];
        using Table table = Table.Open(path, new(new Column("side")), new(_ => { }));
        while (table.Read())
        {
            int side = table[0] == "page" ? 0 : 1;
            int node = ids[side].Find(CsvFile.Unguard(table[1]));
            for (int fact = 0; node >= 0 && fact < Facts.Length; fact++)
            {
                string word = CsvFile.Unguard(table[2 + fact]);
                values[side][fact][node] = word == "" ? null : words.TryAdd(word, word) ? word : words[word];
            }
        }

        Dictionary<string, double> days = words.Keys.ToDictionary(word => word, Day);
        return
        [
            .. from side in Network.Sides
            from fact in Facts.Zip(values[(int)side])
            where fact.Second.Any(word => word is not null)
            select new NodeFact(side, fact.First, fact.Second)
            {
                Numbers =
                    fact.First == Fact.FirstEdit
                        ? Array.ConvertAll(fact.Second, word => word is null ? double.NaN : days[word])
                        : null,
            },
        ];
    }

    private static double Day(string date) =>
        DateOnly.TryParseExact(date, ["yyyy-MM-dd", "yyyy-MM"], CultureInfo.InvariantCulture, default, out DateOnly day)
            ? day.DayNumber
            : double.NaN;

    public readonly record struct Row(
        Side Side,
        string Id,
        string? FirstEdit,
        string? Wiki,
        string? Namespace,
        string? Kind
    );
}
