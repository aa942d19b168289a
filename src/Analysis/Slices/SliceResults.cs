using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Analysis;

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

    private const string PeriodsFile = "slices.json";

    /// <param name="slices">Each with its nodes. One that has no structure has -1 for every community.</param>
    /// <param name="folder">Where they go.</param>
    public static void Write(IEnumerable<(Period Period, Partition Nodes)> slices, string folder)
    {
        List<Period> periods = [];
        string PathOf(string name) => Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        using CsvFile nodes = new(PathOf(CommunitiesFile), ["from", "to", "side", "id", "community"]);
        using CsvFile events = new(PathOf(EventsFile), ["from", "event", "community", "other"]);
        foreach ((Period period, Partition partition) in slices)
        {
            periods.Add(period);
            foreach (Side side in Network.Sides)
            {
                string name = side.Name();
                foreach ((string id, int community) in partition.Ids[(int)side].Zip(partition.Communities[(int)side]))
                {
                    nodes.Row(period.From, period.To, name, id, community < 0 ? null : community + 1);
                }
            }

            foreach (CommunityEvent one in period.Events)
            {
                events.Row(period.From, one.Kind.Name(), one.Community + 1, one.Other + 1);
            }
        }

        JsonFile.Write(PathOf(PeriodsFile), periods);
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

        return new(periods, paths);
    }
}
