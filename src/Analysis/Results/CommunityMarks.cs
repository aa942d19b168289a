using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>What marks a community, by the discrete covariates of its nodes.</summary>
/// <param name="Community">The community, from 1.</param>
/// <param name="Features">Its most distinctive features and categories, best first.</param>
/// <param name="Rhythm">The share of its users' activity in each hour of the day in UTC; null without hours.</param>
public sealed record CommunityMarks(int Community, IReadOnlyList<Mark> Features, IReadOnlyList<double>? Rhythm)
{
    private const int Listed = 8;

    /// <summary>A feature of fewer nodes marks only those. It might also give a user away.</summary>
    private const int LeastNodes = 3;

    /// <summary>The name of an hour among users' features.</summary>
    public static string Hour(int hour) => FormattableString.Invariant($"hour {hour:00}");

    /// <summary>Null for a network without discrete covariates.</summary>
    internal static CommunityMarks[]? Of(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        if (Network.Sides.All(side => network.Nodes(side) is { Counts: null, Categories: [] }))
        {
            return null;
        }

        ILookup<int, (int Community, double Weight, Mark Mark)> marks = Network
            .Sides.SelectMany(side => Candidates(fitted, side))
            .ToLookup(one => one.Community);
        double[][]? rhythms = Rhythms(fitted);
        return
        [
            .. Enumerable
                .Range(0, fitted.K)
                .Select(community => new CommunityMarks(
                    community + 1,
                    [.. marks[community].OrderByDescending(one => one.Weight).Take(Listed).Select(one => one.Mark)],
                    rhythms?[community] is { } hours && hours.Sum() is > 0 and double all
                        ? Array.ConvertAll(hours, hour => Math.Round(hour / all, 4))
                        : null
                )),
        ];
    }

    /// <summary>Each user counts once, however many edits they made.</summary>
    private static double[][]? Rhythms(FittedNetwork fitted)
    {
        int[] hours = [.. fitted.Network.Users.Counts?.Names.Select(HourOf) ?? []];
        if (!hours.Any(hour => hour >= 0))
        {
            return null;
        }

        Adjacency rows = fitted.Network.Users.Counts!.Rows;
        double[][] rhythms = [.. Enumerable.Range(0, fitted.K).Select(_ => new double[24])];
        foreach ((int user, double total) in rows.Strengths().Index())
        {
            for (int at = rows.Offsets[user]; at < rows.Offsets[user + 1]; at++)
            {
                if (hours[rows.Neighbours[at]] is >= 0 and int hour)
                {
                    rhythms[fitted.Community(Side.User, user)][hour] += rows.Weight(at) / total;
                }
            }
        }

        return rhythms;
    }

    private static int HourOf(string feature) =>
        feature is ['h', 'o', 'u', 'r', ' ', _, _] && int.TryParse(feature[5..], out int hour) && hour is >= 0 and < 24
            ? hour
            : -1;

    /// <summary>
    /// Features are weighed by p log(p/q), with p and q the shares of the nodes within and elsewhere that have them.
    /// </summary>
    private static IEnumerable<(int Community, double Weight, Mark Mark)> Candidates(FittedNetwork fitted, Side side)
    {
        int[] communities = fitted.Communities[(int)side];
        Dictionary<string, int[]> holders = [];
        foreach (
            (int node, string feature) in Holdings(fitted.Network.Nodes(side), Enumerable.Range(0, communities.Length))
        )
        {
            (
                System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(holders, feature, out _) ??=
                    new int[fitted.K]
            )[communities[node]]++;
        }

        Dictionary<int, int> sizes = communities.CountBy(community => community).ToDictionary();
        return from feature in holders
               where side == Side.Page || HourOf(feature.Key) < 0
               let all = feature.Value.Sum()
               from community in sizes.Keys
               let count = feature.Value[community]
               where count >= LeastNodes && sizes[community] < communities.Length
               let within = (double)count / sizes[community]
               let elsewhere = (all - count + 0.5) / (communities.Length - sizes[community] + 0.5)
               where within > 1.25 * elsewhere
               select (
                   community,
                   within * Math.Log(within / elsewhere),
                   new Mark(side, feature.Key, Math.Round(within, 3), Math.Round(within / elsewhere, 1))
               );
    }

    public static IEnumerable<(int Node, string Feature)> Holdings(NodeSet nodes, IEnumerable<int> among) =>
        (nodes.Counts is null ? [] : among)
            .SelectMany(node => nodes.Counts!.Of(node))
            .Select(count => (count.Node, count.Feature))
            .Concat(
                from category in nodes.Categories
                from node in among
                where category.Values[node] is not null
                select (node, $"{category.Name[2..]}: {category.Values[node]}")
            );
}

/// <param name="Side">The side whose nodes have it.</param>
/// <param name="Feature">A feature, or a category as "column: level".</param>
/// <param name="Share">The share of the community's nodes of that side that have it.</param>
/// <param name="Lift">That share, over the share elsewhere.</param>
public sealed record Mark(Side Side, string Feature, double Share, double Lift);
