using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>The files of a run's slices.</summary>
/// <param name="Periods">The slices in order.</param>
/// <param name="Paths">
/// By a page's id, where it is over time: pairs of a slice and the community, from 1, that it is in from that slice on.
/// That is 0 while it is in none.
/// </param>
public sealed record SliceResults(IReadOnlyList<Period> Periods, IReadOnlyDictionary<string, List<int>> Paths)
{
    public const string CommunitiesFile = "communities.csv";
    public const string EventsFile = "events.csv";
    public const string ActivityFile = "activity.csv";

    private const string PeriodsFile = "slices.json";

    /// <summary>How the whole window's communities grew and shrank; none in the files of early releases.</summary>
    public IReadOnlyList<SliceActivity> Activity { get; init; } = [];

    public static void Write(FittedNetwork fitted, Lineage lineage, string folder)
    {
        List<Period> periods = [];
        string PathOf(string name) => Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        using CsvFile nodes = new(PathOf(CommunitiesFile), ["from", "to", "side", "id", "community"]);
        using CsvFile events = new(PathOf(EventsFile), ["from", "event", "community", "other"]);
        using CsvFile activity = new(PathOf(ActivityFile), ["from", "to", "community", "edits", "pages", "users"]);
        foreach ((Slice slice, Period period, SortedList<int, int>[] members) in lineage.Follow(Names(fitted, lineage)))
        {
            periods.Add(period);
            foreach (Side side in Network.Sides)
            {
                string name = side.Name();
                foreach ((int node, int community) in members[(int)side])
                {
                    nodes.Text(slice.From).Text(slice.To).Text(name).Text(fitted.Network.Nodes(side).Utf8Id(node));
                    nodes.Number(period.HasCommunities ? community + 1 : double.NaN).EndRow();
                }
            }

            foreach (CommunityEvent one in period.Events)
            {
                events.Row(period.From, one.Kind.Name(), one.Community + 1, one.Other + 1);
            }

            foreach (SliceActivity one in SliceActivity.Of(fitted, slice))
            {
                activity.Row(slice.From, slice.To, one.Community + 1, one.Edits, one.Pages, one.Users);
            }
        }

        JsonFile.Write(PathOf(PeriodsFile), periods.Select(period => period.Shifted(1)));
    }

    /// <summary>Null if there are none.</summary>
    public static SliceResults? Read(string folder)
    {
        if (JsonFile.ReadIfThere<List<Period>>(Path.Combine(folder, PeriodsFile)) is not { } periods)
        {
            return null;
        }

        Dictionary<string, int> positions =
            periods.Index().ToDictionary(one => one.Item.From + one.Item.To, one => one.Index);
        Dictionary<string, List<int>> paths = [];
        using Table table =
            Table.Open(Path.Combine(folder, CommunitiesFile), new(new Column("community")), new(_ => { }));
        while (table.Read())
        {
            if (table[2] == "page" && table.Whole(4) is { } community)
            {
                // A path ends with the slice after the last, and this one takes that place if it follows at once.
                string id = CsvFile.Unguard(table[3]);
                List<int> path = paths.GetValueOrDefault(id) ?? (paths[id] = []);
                int slice = positions[table[0] + table[1]];
                bool follows = path is [.., int end, _] && end == slice;
                path.RemoveRange(path.Count - (follows ? 2 : 0), follows ? 2 : 0);
                path.AddRange(
                    follows && path[^1] == community ? [slice + 1, 0] : [slice, (int)community, slice + 1, 0]
                );
            }
        }

        // Before there was a file of activity, this one counted communities from 0.
        string activity = Path.Combine(folder, ActivityFile);
        return File.Exists(activity)
            ? new(periods.ConvertAll(period => period.Shifted(-1)), paths) { Activity = [.. ActivityIn(activity)] }
            : new(periods, paths);
    }

    /// <summary>The window's communities keep their names, and a part is called after its most edited page.</summary>
    private static string[] Names(FittedNetwork fitted, Lineage lineage)
    {
        ILookup<int, int> pages = lineage.Strands.Index().ToLookup(page => page.Item, page => page.Index);
        string Part(int strand)
        {
            int page = pages[strand].MaxBy(page => fitted.Network.Degree(Side.Page, page));
            return $"part of {fitted.Community(Side.Page, page) + 1}, around {fitted.Network.Pages[page].Id}";
        }

        return [.. fitted.Summary.Names!, .. Enumerable.Range(fitted.K, lineage.Count - fitted.K).Select(Part)];
    }

    private static IEnumerable<SliceActivity> ActivityIn(string path)
    {
        using Table table = Table.Open(path, new(new Column("edits")), new(_ => { }));
        while (table.Read())
        {
            yield return new((int)table.Count(2) - 1, (long)table.Count(3), (long)table.Count(4), (long)table.Count(5));
        }
    }
}
