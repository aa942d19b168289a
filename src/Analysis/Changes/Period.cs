using System.Text.Json.Serialization;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

public enum PeriodState
{
    /// <summary>No edge passes the filters.</summary>
    Empty,
    NoStructure,
    Found,

    /// <summary>It has too few edits to show the communities, and takes them from the whole window.</summary>
    Thin,
}

public enum EventKind
{
    Born,
    Ended,
    Split,
    Merged,
}

/// <summary>A slice of a run, or the window of a scheduled one. Its communities count from 0.</summary>
/// <param name="From">Its first second.</param>
/// <param name="To">Its last.</param>
/// <param name="State">Whether it has communities.</param>
/// <param name="Size">Its network.</param>
public sealed record Period(string From, string To, PeriodState State, NetworkSize Size)
{
    public IReadOnlyList<PeriodCommunity> Communities { get; init; } = [];

    /// <summary>The nodes that it shares with the last period that had communities.</summary>
    public IReadOnlyList<Flow> Flows { get; init; } = [];

    public IReadOnlyList<CommunityEvent> Events { get; init; } = [];

    [JsonIgnore]
    public bool HasCommunities => State is PeriodState.Found or PeriodState.Thin;

    /// <summary>Each community's name in the period in which it had most pages, by number.</summary>
    public static string[] Names(IEnumerable<Period> periods)
    {
        ILookup<int, PeriodCommunity> all =
            periods.SelectMany(period => period.Communities).ToLookup(one => one.Number);
        int count = all.Select(one => one.Key + 1).DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, count).Select(number => all[number].MaxBy(one => one.Pages)?.Name ?? "")];
    }

    public Period Renamed(IReadOnlyDictionary<int, string> names) =>
        this with
        {
            Communities =
                [.. Communities.Select(one => one with { Name = names.GetValueOrDefault(one.Number, one.Name) })],
        };

    internal static Period Of(string from, string to, Network network, IEnumerable<PeriodCommunity> communities)
    {
        PeriodCommunity[] found = [.. communities.Where(one => one.Pages + one.Users > 0).OrderBy(one => one.Number)];
        NetworkSize size = new(network.Pages.Count, network.Users.Count, network.EdgeCount);
        return new(
            from,
            to,
            found.Length > 0 ? PeriodState.Found : PeriodState.NoStructure,
            size
        )
        { Communities = found };
    }

    /// <summary>The same with its communities and flows, given each side's members now and before.</summary>
    internal Period With(SortedList<int, int>[] members, SortedList<int, int>[] before, string[] names)
    {
        Dictionary<T, int>[] Counts<T>(Func<int, IEnumerable<T>> keys)
            where T : notnull =>
            [keys(0).CountBy(key => key).ToDictionary(), keys(1).CountBy(key => key).ToDictionary()];
        Dictionary<int, int>[] sizes = Counts(side => members[side].Values);
        Dictionary<(int Before, int After), int>[] flows = Counts(side =>
            from node in members[side]
            where before[side].ContainsKey(node.Key)
            select (before[side][node.Key], node.Value)
        );
        return this with
        {
            Communities =
            [
                .. from own in sizes[0].Keys.Order()
                select new PeriodCommunity(own, names[own], sizes[0][own], sizes[1].GetValueOrDefault(own)),
            ],
            Flows =
            [
                .. from way in flows[0].Keys.Union(flows[1].Keys).Order()
                let pages = flows[0].GetValueOrDefault(way)
                select new Flow(way.Before, way.After, pages, flows[1].GetValueOrDefault(way)),
            ],
        };
    }

    /// <summary>The same with so much added to every community's number. Files count from 1.</summary>
    public Period Shifted(int by) =>
        this with
        {
            Communities = [.. Communities.Select(one => one with { Number = one.Number + by })],
            Flows = [.. Flows.Select(one => one with { Before = one.Before + by, After = one.After + by })],
            Events = [.. Events.Select(one => one with { Community = one.Community + by, Other = one.Other + by })],
        };
}

public sealed record NetworkSize(int Pages, int Users, int Edges);

public sealed record PeriodCommunity(int Number, string Name, int Pages, int Users);

/// <param name="Kind">What happened.</param>
/// <param name="Community">The one that it happened to.</param>
/// <param name="Other">The one that it split from or merged into.</param>
public sealed record CommunityEvent(EventKind Kind, int Community, int? Other = null);
