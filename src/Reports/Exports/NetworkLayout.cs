using System.Numerics;
using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>Where the nodes of a network are drawn, or of a sample of it that can still be seen.</summary>
/// <param name="Nodes">The nodes, pages first.</param>
/// <param name="Edges">The edges among them, by their positions here.</param>
/// <param name="At">Their points in the unit square, with y upwards.</param>
internal sealed record NetworkLayout((Side Side, int Node)[] Nodes, (int Page, int User)[] Edges, Vector2[] At)
{
    private const int MostPages = 200;
    private const int MostUsers = 600;

    /// <summary>How far a node that is not in the sample may lie from the middle of its neighbours.</summary>
    private const float Scatter = 0.04f;

    public static NetworkLayout Of(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        int[] pages = Best(fitted, Side.Page, MostPages, page => network.Degree(Side.Page, page));
        int[] shownEdges = new int[network.Users.Count];
        foreach (int user in pages.SelectMany(page => network.Links(Side.Page).Of(page).ToArray()))
        {
            shownEdges[user]++;
        }

        int[] users = Best(fitted, Side.User, MostUsers, user => shownEdges[user]);
        int[] numbers = Network.Renumbering(users, network.Users.Count);
        (int, int)[] edges =
        [
            .. pages.SelectMany(
                (page, number) =>
                    network
                        .Links(Side.Page)
                        .Of(page)
                        .ToArray()
                        .Where(user => numbers[user] >= 0)
                        .Select(user => (number, pages.Length + numbers[user]))
            ),
        ];
        (Side Side, int Node)[] nodes =
        [
            .. pages.Select(page => (Side.Page, page)),
            .. users.Select(user => (Side.User, user)),
        ];
        return new(nodes, edges, ForceLayout.Of(nodes.Length, edges));
    }

    /// <summary>
    /// By side, a point for every node: the sample as drawn, and ring by ring the others among their neighbours.
    /// </summary>
    public Vector2[][] Everywhere(Network network)
    {
        Vector2?[][] points = Array.ConvertAll(Network.Sides, side => new Vector2?[network.Nodes(side).Count]);
        foreach (((Side side, int node), Vector2 point) in Nodes.Zip(At))
        {
            points[(int)side][node] = point;
        }

        Random random = new(1);
        Vector2 Offset() => new(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f);
        for (Queue<(Side Side, int Node)> placed = new(Nodes); placed.TryDequeue(out (Side Side, int Node) from);)
        {
            Side side = from.Side == Side.Page ? Side.User : Side.Page;
            foreach (
                int node in network
                    .Links(from.Side)
                    .Of(from.Node)
                    .ToArray()
                    .Where(node => points[(int)side][node] is null)
            )
            {
                Vector2[] around =
                [
                    .. network
                        .Links(side)
                        .Of(node)
                        .ToArray()
                        .Select(other => points[(int)from.Side][other])
                        .OfType<Vector2>(),
                ];
                points[(int)side][node] = (around.Aggregate(Vector2.Add) / around.Length) + (Scatter * Offset());
                placed.Enqueue((side, node));
            }
        }

        // What has no path to the sample lies in a ring around it.
        return Array.ConvertAll(
            points,
            side =>
                Array.ConvertAll(
                    side,
                    point => point ?? new Vector2(0.5f) + (0.75f * Vector2.Normalize(Offset() + new Vector2(1e-6f)))
                )
        );
    }

    /// <summary>From each community its share of the nodes with the highest merit above 0.</summary>
    private static int[] Best(FittedNetwork fitted, Side side, int count, Func<int, int> merit) =>
        [
            .. fitted
                .Members(side)
                .SelectMany(members =>
                    members
                        .Where(node => merit(node) > 0)
                        .OrderByDescending(merit)
                        .Take((int)Math.Ceiling((double)count * members.Count() / fitted.Network.Nodes(side).Count))
                ),
        ];
}
