using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Ties that are written out, with a row for each node.</summary>
internal sealed class TieGraph(SparseRows rows, double[] volumes, Workers work) : Ties(volumes, work)
{
    public SparseRows Rows => rows;

    /// <summary>The edges themselves as ties, among the pages and then the users. This is plain modularity.</summary>
    public static TieGraph OfEdges(Incidence edges, Workers work)
    {
        int pages = edges.Pages.Count;
        int nodes = pages + edges.Users.Count;
        SparseRows rows = new(nodes, nodes, work, (node, tally) =>
        {
            (Adjacency links, int own, int first) =
                node < pages ? (edges.Pages, node, pages) : (edges.Users, node - pages, 0);
            for (int at = links.Offsets[own]; at < links.Offsets[own + 1]; at++)
            {
                tally.Add(first + links.Neighbours[at], (float)links.Weight(at));
            }
        });
        return new(rows, [.. edges.Pages.Strengths(), .. edges.Users.Strengths()], work);
    }

    public override Action<int, Tally> Towards(Grouping groups) =>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)] (node, tally) => tally.Add(rows[node], 1, groups.Of);

    public override void Wake(int[] moved, int[] groups, bool[] calm) =>
        Work.ForRanges(moved.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            foreach (int node in moved.AsSpan(first..end))
            {
                foreach (Cell tie in rows[node])
                {
                    if (calm[tie.Column] && groups[tie.Column] != groups[node])
                    {
                        calm[tie.Column] = false;
                    }
                }
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fetch(int node)
    {
        Span<Cell> row = rows[node];
        for (int at = 0; at < Math.Min(row.Length, 32); at += 8)
        {
            Model.Rows.Fetch(ref row[at]);
        }
    }

    public override TieGraph Sample(Random random) => this;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Within(Grouping groups)
    {
        double within = 0;
        for (int node = 0; node < Count; node++)
        {
            foreach (Cell tie in rows[node])
            {
                within += groups.Of[tie.Column] == groups.Of[node] ? tie.Value : 0;
            }
        }

        return within;
    }
}
