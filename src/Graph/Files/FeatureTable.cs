using System.Runtime.CompilerServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>A side's sparse counts as a table of <c>id,feature,value</c>.</summary>
internal static class FeatureTable
{
    private static readonly Column Feature = new("feature", "word", "term", "token", "category");
    private static readonly Column Value = new("value", "count", "weight", "n");

    /// <param name="path">The table.</param>
    /// <param name="numberOf">The number of the node that an id names, or -1.</param>
    /// <param name="positions">The position of each number.</param>
    /// <param name="options">How to read it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FeatureCounts? Read(string path, Func<string, int> numberOf, int[] positions, TableOptions options)
    {
        using Table table = Table.Open(path, new(NodeTable.Id, Feature), options);
        int id = table.Find(NodeTable.Id);
        int feature = table.Find(Feature);
        int value = table.Find(Value);
        if (value < 0 && table.Headers.Count(header => header.Length > 0) > 2)
        {
            options.Warn($"{path} has no column \"value\", so each row counts once.");
        }

        TextIndex names = new();
        EdgeBuffer entries = new();
        long strangers = 0;
        string? first = null;
        (string? Id, int Number) last = default;
        while (table.Read())
        {
            last = table[id] == last.Id ? last : (table[id], numberOf(NodeIds.Of(table, id)));
            double count = table.Count(value);
            if (last.Number < 0)
            {
                strangers = strangers + 1;
                first = first ?? table.Place;
            }
            else if (count > 0)
            {
                entries.Add(new(last.Number, names.Add(CsvFile.Unguard(table.Required(feature))), count));
            }
        }

        if (strangers > 0)
        {
            options.Warn($"{first}: the id is not in the network. {strangers} such rows were left out.");
        }

        return FeatureCounts.From(names, entries, positions);
    }

    /// <summary>Writes the table, or deletes an earlier one if the nodes have no counts.</summary>
    public static void Write(NodeSet nodes, string path)
    {
        if (nodes.Counts is not { Rows: { } rows } counts)
        {
            File.Delete(path);
            return;
        }

        using CsvFile csv = new(path, ["id", "feature", "value"]);
        for (int node = 0; node < nodes.Count; node++)
        {
            ReadOnlySpan<byte> id = nodes.Utf8Id(node);
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                csv.Text(id).Text(counts.Names[rows.Neighbours[at]]).Number(rows.Weight(at)).EndRow();
            }
        }
    }
}
