using MbiSbm.Graph;

namespace MbiSbm.Analysis;

public enum PeriodState
{
    /// <summary>No edge passes the filters.</summary>
    Empty,
    NoStructure,
    Found,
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

    /// <summary>Each community's name in the period in which it had most pages, by number.</summary>
    public static string[] Names(IEnumerable<Period> periods)
    {
        ILookup<int, PeriodCommunity> all =
            periods.SelectMany(period => period.Communities).ToLookup(one => one.Number);
        int count = all.Select(one => one.Key + 1).DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, count).Select(number => all[number].MaxBy(one => one.Pages)?.Name ?? "")];
    }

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
}

public sealed record NetworkSize(int Pages, int Users, int Edges);

public sealed record PeriodCommunity(int Number, string Name, int Pages, int Users);

/// <param name="Kind">What happened.</param>
/// <param name="Community">The one that it happened to.</param>
/// <param name="Other">The one that it split from or merged into.</param>
public sealed record CommunityEvent(EventKind Kind, int Community, int? Other = null);
