using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>
/// What became of the whole window's communities in each slice. They are the strands, with any parts of them that
/// stood alone for a time, and a slice says only which strands were one community then, and which were alive. So every
/// slice borrows the strength of the window, and a page that a slice does not show changes nothing.
/// </summary>
public sealed class Lineage
{
    /// <summary>A slice can show the window's cohesion if that would be four standard errors.</summary>
    private const double Visible = 16;

    /// <summary>A strand is not alive while it has under this part of its usual share of the edges.</summary>
    private const double Dormant = 0.1;

    /// <summary>At its usual share it must have had this many edges by then.</summary>
    private const double LeastMissed = 30;

    private readonly Slice[] _slices;
    private readonly double _overlap;

    public Lineage(FittedNetwork fitted, Slice[] slices, FitOptions options, CancellationToken cancellation)
    {
        _slices = slices;
        double edits = slices.Sum(slice => slice.Edges.Sum(edge => edge.Weight));
        _overlap = Math.Max(1, edits / fitted.Network.Links(Side.Page).Strengths().Sum());
        bool isChance = fitted.Summary.HasStructure == false;
        Strands = Array.ConvertAll(fitted.Communities[0], community => isChance ? 0 : community);
        Count = fitted.K;
        Workers work = new(options.Threads, cancellation);
        SliceTies[] Ties() => work.Select(slices.Length, at => new SliceTies(slices[at], Strands, Count));
        States = StatesOf(Ties());
        Dictionary<(int, int), Kinship> kin = Parts(work, options.Seed, cancellation);
        SliceTies[] ties = Ties();
        States = StatesOf(ties);
        foreach ((int lower, int higher) in ties.SelectMany(one => one.Tied).Distinct().Except(kin.Keys).ToArray())
        {
            Crossing[] votes = [.. ties.Select((one, at) => Tells(at) ? one.Between(lower, higher) : default)];
            if (Kinship.Of(votes, _overlap) is { } kinship)
            {
                kin[(lower, higher)] = kinship;
            }
        }

        Communities = [.. slices.Select((_, at) => Joined(kin.Where(pair => pair.Value.Together[at])))];
        int[][] edges = Array.ConvertAll(slices, Sizes);
        Lives = [.. Enumerable.Range(0, Count).Select(strand => LifeOf(Array.ConvertAll(edges, one => one[strand])))];
    }

    /// <summary>Each page's strand. The window's communities keep their numbers, and their parts follow.</summary>
    public int[] Strands { get; }

    /// <summary>The number of strands.</summary>
    public int Count { get; private set; }

    private PeriodState[] States { get; }

    /// <summary>For each slice and strand, its community, which has the lowest number among its strands.</summary>
    private int[][] Communities { get; }

    /// <summary>For each strand, the first slice in which it is alive, and the first after its end.</summary>
    private (int First, int End)[] Lives { get; }

    /// <summary>Each slice with its communities, and by side each of its nodes' community.</summary>
    /// <param name="names">Those of the strands.</param>
    public IEnumerable<(Slice Slice, Period Period, SortedList<int, int>[] Members)> Follow(string[] names)
    {
        SortedList<int, int>[] before = [[], []];
        foreach ((int at, Slice slice) in _slices.Index())
        {
            SortedList<int, int>[] members = SliceMembers.Of(slice, page => Communities[at][Strands[page]]);
            NetworkSize size = new(members[0].Count, members[1].Count, slice.Edges.Length);
            Period period = new(slice.From, slice.To, States[at], size) { Events = [.. EventsOf(at)] };
            yield return (slice, period.HasCommunities ? period.With(members, before, names) : period, members);
            before = period.HasCommunities ? members : before;
        }
    }

    /// <summary>What happened at the start of a slice.</summary>
    private IEnumerable<CommunityEvent> EventsOf(int slice)
    {
        int[] before = Communities[Math.Max(0, slice - 1)];
        int[] now = Communities[slice];
        CommunityEvent? Of((int First, int End) life, int own) =>
            slice == 0 || slice < life.First || slice > life.End ? null
            : slice == life.First ? (now[own] == own ? new(EventKind.Born, own) : null)
            : slice == life.End ? (before[own] == own ? new(EventKind.Ended, own) : null)
            : now[own] == own && before[own] != own ? new(EventKind.Split, own, before[own])
            : now[own] != own && before[own] == own ? new(EventKind.Merged, own, now[own])
            : null;
        return Lives.Select(Of).OfType<CommunityEvent>();
    }

    /// <summary>How many slices from the start lack a strand, which is where it falls furthest behind.</summary>
    private static int Absence(IEnumerable<(int Seen, double Due)> slices)
    {
        (int Slices, double Seen, double Due) sum = default;
        (int Slices, double Seen, double Due) best = default;
        foreach ((int seen, double due) in slices)
        {
            sum = (sum.Slices + 1, sum.Seen + seen, sum.Due + due);
            best = (2 * Dormant * sum.Due) - sum.Seen >= (2 * Dormant * best.Due) - best.Seen ? sum : best;
        }

        return best.Due >= LeastMissed && best.Seen < Dormant * best.Due ? best.Slices : 0;
    }

    /// <summary>A slice in which everyone edits everything says nothing of which strands belong together.</summary>
    private bool Tells(int slice) =>
        States[slice] != PeriodState.NoStructure || !States.Contains(PeriodState.Found);

    private PeriodState[] StatesOf(SliceTies[] ties)
    {
        double usual = ties.Sum(one => one.Cohesion * one.Mixed) / Math.Max(1e-9, ties.Sum(one => one.Mixed));
        PeriodState Of(SliceTies one, Slice slice) =>
            slice.Edges.Length == 0 ? PeriodState.Empty
            : !Strands.ContainsAnyExcept(Strands[0]) ? PeriodState.NoStructure
            : one.Witnesses * usual * usual < Visible ? PeriodState.Thin
            : one.Mixed * usual * usual >= Visible && one.Cohesion < usual / 4 ? PeriodState.NoStructure
            : PeriodState.Found;
        return [.. ties.Zip(_slices, Of)];
    }

    /// <summary>Makes a strand of each part that stood alone for a time, and looks again within both halves.</summary>
    private Dictionary<(int, int), Kinship> Parts(Workers work, int seed, CancellationToken cancellation)
    {
        Dictionary<(int, int), Kinship> kin = [];
        for (int[] open = [.. Strands.Distinct().Order()]; open.Length > 0;)
        {
            ILookup<int, Edge>[] edges = [.. _slices.Select(slice => slice.Edges.ToLookup(edge => Strands[edge.Page]))];
            (int[] Pages, Kinship Kinship)?[] found = work.Select(open.Length, one =>
            {
                Slice Own(Slice slice, int at) => slice with { Edges = Tells(at) ? [.. edges[at][open[one]]] : [] };
                return new Parting([.. _slices.Select(Own)], seed, cancellation).Find(_overlap);
            });
            List<int> divided = [];
            foreach ((int strand, (int[] Pages, Kinship Kinship)? part) in open.Zip(found))
            {
                if (part is (int[] pages, Kinship kinship))
                {
                    foreach (int page in pages)
                    {
                        Strands[page] = Count;
                    }

                    kin[(strand, Count)] = kinship;
                    divided.AddRange(strand, Count++);
                }
            }

            open = [.. divided];
        }

        return kin;
    }

    private int[] Joined(IEnumerable<KeyValuePair<(int, int), Kinship>> together)
    {
        int[] communities = [.. Enumerable.Range(0, Count)];
        foreach ((int one, int other) in together.Select(pair => pair.Key))
        {
            int lowest = Math.Min(communities[one], communities[other]);
            communities.AsSpan().Replace(Math.Max(communities[one], communities[other]), lowest);
        }

        return communities;
    }

    private int[] Sizes(Slice slice)
    {
        int[] edges = new int[Count];
        foreach (Edge edge in slice.Edges)
        {
            edges[Strands[edge.Page]]++;
        }

        return edges;
    }

    /// <summary>
    /// Its usual share and size are those in the slice of one of its edges, on average. No more than that size is due,
    /// however busy the others are.
    /// </summary>
    private (int, int) LifeOf(int[] edges)
    {
        int[] all = Array.ConvertAll(_slices, slice => slice.Edges.Length);
        double usual = edges.Zip(all, (own, any) => 1.0 * own * own / Math.Max(1, any)).Sum() / (1 + edges.Sum());
        double size = edges.Sum(own => 1.0 * own * own) / (1 + edges.Sum());
        (int, double)[] slices = [.. edges.Zip(all, (own, any) => (own, Math.Min(size, usual * any)))];
        int end = edges.Length - Absence(Enumerable.Reverse(slices));

        // Nothing ends in a slice without edits.
        return (Absence(slices), end + Math.Max(0, all.AsSpan(end).IndexOfAnyExcept(0)));
    }
}
