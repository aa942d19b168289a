using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The ties between pages that share editors: Σ_u w_up w_uq / W_u, for edges of strength w and users of total strength
/// W. A user may work in any number of communities, and one with a single page ties nothing. The pairs are never all
/// written out: a page's ties to community k are Σ_u w_up n_uk / W_u, where n_uk is the user's strength in k.
/// </summary>
internal sealed class CoEditing : Ties
{
    /// <summary>The most partners that a sample gives a page through one user.</summary>
    private const int MostReach = 32;

    private const double Effort = 8e6;

    private readonly Incidence _edges;
    private readonly float[] _pulls;
    private readonly int _reach;

    /// <param name="edges">The edges.</param>
    /// <param name="reach">The partners that a sample gives a page through one user.</param>
    /// <param name="work">The threads.</param>
    public CoEditing(Incidence edges, int reach, Workers work)
        : base(VolumesOf(edges, out float[] pulls), work)
    {
        _edges = edges;
        _pulls = pulls;
        _reach = reach;
    }

    /// <summary>A busy user's pages are too many to wake.</summary>
    public override double Slack => 0.1;

    /// <summary>A small network is sampled thoroughly. One partner must do where two take much memory.</summary>
    /// <param name="edges">The edges that are sampled.</param>
    /// <param name="allEdges">Those of the whole network, which shares its effort among its parts.</param>
    public static int ReachFor(int edges, int allEdges) =>
        Math.Clamp((int)Math.Sqrt(Effort / allEdges), 4.0 * edges > Effort ? 1 : 2, MostReach);

    public override Action<int, Tally> Towards(Grouping groups)
    {
        SparseRows users = _edges.ByUser(groups.Of, groups.Count, Work);
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (page, tally) =>
        {
            Adjacency links = _edges.Pages;
            foreach (int user in links.Of(page))
            {
                users.Fetch(user);
                Rows.Fetch(ref _pulls[user]);
            }

            float own = 0;
            for (int at = links.Offsets[page]; at < links.Offsets[page + 1]; at++)
            {
                float pull = (float)links.Weight(at) * _pulls[links.Neighbours[at]];
                own += pull * (float)links.Weight(at);
                tally.Add(pull > 0 ? users[links.Neighbours[at]] : [], pull, groups: null);
            }

            tally.Subtract(groups.Of[page], own);
        };
    }

    public override void Fetch(int node)
    {
        Adjacency links = _edges.Pages;
        int first = Math.Min(links.Offsets[node], links.Neighbours.Length - 1);
        Rows.Fetch(ref links.Neighbours[first]);
        if (links.Weights is { } weights)
        {
            Rows.Fetch(ref weights[first]);
        }
    }

    /// <summary>
    /// Through each user, a page is tied to a few of that user's pages, evenly spaced from a random one. Each page
    /// draws its own, so the noise of one does not confirm that of another.
    /// </summary>
    public override TieGraph Sample(Random random)
    {
        uint salt = (uint)random.Next();
        double[] volumes = new double[Count];
        return new(new(Count, Count, Work, (page, tally) => volumes[page] = Draw(page, salt, tally)), volumes, Work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Within(Grouping groups)
    {
        SparseRows users = _edges.ByUser(groups.Of, groups.Count, Work);
        double between = 0;
        for (int user = 0; user < _pulls.Length; user++)
        {
            double before = 0;
            foreach (Cell cell in users[user])
            {
                between += 2 * before * cell.Value * _pulls[user];
                before += cell.Value;
            }
        }

        return Volumes.Sum() - between;
    }

    /// <summary>vol_p = Σ_u w_up (W_u − w_up) / W_u. A user's pull is 1/W_u, or 0 if it ties nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] VolumesOf(Incidence edges, out float[] pulls)
    {
        Adjacency links = edges.Users;
        double[] volumes = new double[edges.Pages.Count];
        double[] totals = links.Strengths();
        pulls = new float[links.Count];
        for (int user = 0; user < links.Count; user++)
        {
            pulls[user] = links.Degree(user) > 1 ? (float)(1 / totals[user]) : 0;
            for (int at = links.Offsets[user]; at < links.Offsets[user + 1]; at++)
            {
                volumes[links.Neighbours[at]] += links.Weight(at) * (totals[user] - links.Weight(at)) * pulls[user];
            }
        }

        return volumes;
    }

    /// <summary>Adds a page's ties in a sample, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Draw(int page, uint salt, Tally tally)
    {
        Adjacency links = _edges.Pages;
        Adjacency users = _edges.Users;
        foreach (int user in links.Of(Math.Min(page + 1, Count - 1)))
        {
            Rows.Fetch(ref users.Neighbours[users.Offsets[user]]);
            Rows.Fetch(ref _pulls[user]);
            if (users.Weights is { } weights)
            {
                Rows.Fetch(ref weights[users.Offsets[user]]);
            }
        }

        double volume = 0;
        for (int at = links.Offsets[page]; at < links.Offsets[page + 1]; at++)
        {
            int user = links.Neighbours[at];
            int first = users.Offsets[user];
            int size = users.Offsets[user + 1] - first;
            int partners = Math.Min(size, _reach);
            double step = (double)size / partners;
            double phase = ((uint)at + salt) * 0x9E3779B1 / 4294967296.0;
            double pull = links.Weight(at) * _pulls[user] * step;
            for (int partner = 0; partner < partners; partner++)
            {
                int other = first + (int)((partner + phase) * step);
                if (users.Neighbours[other] != page)
                {
                    tally.Add(users.Neighbours[other], (float)(pull * users.Weight(other)));
                    volume += pull * users.Weight(other);
                }
            }
        }

        return volume;
    }
}
