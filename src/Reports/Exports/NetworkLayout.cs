using System.Numerics;
using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>
/// Where nodes are drawn. Each community is a disc with its best connected nodes in the middle, and the discs lie on a
/// ring.
/// </summary>
internal static class NetworkLayout
{
    /// <summary>At this angle from one to the next, as in a sunflower, the nodes fill a disc evenly.</summary>
    private const double GoldenAngle = 2.399963229728653;

    /// <summary>By side, each node's point. A node has about π units of area.</summary>
    public static Complex[][] Of(FittedNetwork fitted)
    {
        Complex[][] points = Array.ConvertAll(fitted.Communities, side => new Complex[side.Length]);
        (Side Side, int Node)[][] discs =
        [
            .. from side in Network.Sides
            from node in Enumerable.Range(0, points[(int)side].Length)
            orderby fitted.Community(side, node), fitted.Network.Degree(side, node) descending
            group (side, node) by fitted.Community(side, node) into community
            select community.ToArray(),
        ];

        // On a ring with half the sum of their radii, no two discs overlap.
        double ring = discs.Sum(disc => Math.Sqrt(disc.Length)) / 2;
        double arc = 0;
        foreach ((Side Side, int Node)[] disc in discs)
        {
            double half = Math.PI / 2 * Math.Sqrt(disc.Length);
            Complex centre = Complex.FromPolarCoordinates(ring, (arc + half) / ring);
            arc += 2 * half;
            foreach ((int rank, (Side side, int node)) in disc.Index())
            {
                points[(int)side][node] = centre + Complex.FromPolarCoordinates(Math.Sqrt(rank), GoldenAngle * rank);
            }
        }

        return points;
    }
}
