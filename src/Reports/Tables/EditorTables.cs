using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The tables about editors. This is the one place that decides what an editor is called.</summary>
/// <param name="users">The network's users.</param>
/// <param name="accounts">The names that were asked for, by position; null where a user has none to show.</param>
internal sealed class EditorTables(NodeSet users, IReadOnlyList<string?>? accounts)
{
    private const int Listed = 10;

    /// <summary>Any other id may be a name or an address. So may a long number, such as a telephone's.</summary>
    private readonly bool _idsAreNumbers = Enumerable
        .Range(0, users.Count)
        .All(user => users.Utf8Id(user) is { Length: < 9 } id && !id.ContainsAnyExceptInRange((byte)'0', (byte)'9'));

    private string Key => _idsAreNumbers ? "" : " A number is a position among the users of nodes.csv.";

    public string Name(int user) =>
        accounts?[user] ?? (_idsAreNumbers ? $"user {users[user].Id}" : Invariant($"user #{user + 1}"));

    public ResultTable Core(Branch[] communities) =>
        new(
            "core_editors",
            "The core editors: those who edited most of its pages." + Key,
            ["Community", "Editor", "Pages here", "Pages elsewhere", "Share of its edges"],
            [
                .. from community in communities
                let edges = (double)community.InnerEdges
                from user in community.Users.Take(Listed)
                where user.Within > 0
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Name(user.Node),
                        user.Within,
                        user.Degree - user.Within,
                        Cell.Of(user.Within / edges, "0.0%"),
                    ],
            ]
        );

    public ResultTable Bridges(Branch[] communities) =>
        new(
            "bridge_editors",
            $"The editors who bridge communities, with at least {NodeRole.LeastSupport} pages in each.{Key}",
            ["Community", "Editor", "Pages here", "Other", "Pages there"],
            [
                .. from community in communities
                from user in community.Users.Where(user => user.IsBridge)
                    .OrderByDescending(user => user.Bridging)
                    .Take(Listed)
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Name(user.Node),
                        user.Within,
                        Cell.OfCommunity(user.Other),
                        user.InOther,
                    ],
            ]
        );

    public static ResultTable Concentration(Branch[] communities) =>
        new(
            "concentration",
            "How concentrated its work is: the fewest editors who hold over half of the edges within it, and the "
                + "busiest one's share.",
            ["Community", "Editors", "Who hold half", "The busiest"],
            [
                .. from community in communities
                where community.InnerEdges > 0
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        community.Users.Length,
                        community.Core().Users,
                        Cell.Of((double)community.Users[0].Within / community.InnerEdges, "0.0%"),
                    ],
            ]
        );
}
