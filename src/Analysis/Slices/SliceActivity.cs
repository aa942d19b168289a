using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Analysis;

/// <summary>The work on the pages of one of the whole window's communities, in one slice.</summary>
/// <param name="Community">The community, from 0.</param>
/// <param name="Edits">The edits of its pages.</param>
/// <param name="Pages">Those of its pages that were edited.</param>
/// <param name="Users">The users who edited them.</param>
public sealed record SliceActivity(int Community, long Edits, long Pages, long Users)
{
    /// <summary>Every community has a row in every slice.</summary>
    internal static void Write(FittedNetwork fitted, Slice[] slices, string path)
    {
        using CsvFile csv = new(path, ["from", "to", "community", "edits", "pages", "users"]);
        foreach (Slice slice in slices)
        {
            ILookup<int, Edge> edges = slice.Edges.ToLookup(edge => fitted.Community(Side.Page, edge.Page));
            for (int community = 0; community < fitted.K; community++)
            {
                IEnumerable<Edge> own = edges[community];
                csv.Text(slice.From).Text(slice.To).Number(community + 1).Number(own.Sum(edge => edge.Weight));
                csv.Number(own.DistinctBy(edge => edge.Page).Count()).Number(own.DistinctBy(edge => edge.User).Count());
                csv.EndRow();
            }
        }
    }

    internal static List<SliceActivity> Read(string path)
    {
        List<SliceActivity> rows = [];
        using Table table = Table.Open(path, new(new Column("edits")), new(_ => { }));
        while (table.Read())
        {
            rows.Add(new((int)table.Count(2) - 1, (long)table.Count(3), (long)table.Count(4), (long)table.Count(5)));
        }

        return rows;
    }
}
