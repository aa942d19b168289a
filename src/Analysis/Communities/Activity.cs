namespace MbiSbm.Analysis;

/// <summary>When a community's edits were made, in UTC. Only edits between nodes of the network count.</summary>
/// <param name="Months">The edits to its pages, by months such as 2016-03.</param>
/// <param name="Hours">The edits of its users, by hour of the day.</param>
public sealed record Activity(SortedDictionary<string, long> Months, long[] Hours);
