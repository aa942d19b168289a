using System.Numerics;

namespace MbiSbm.Reports;

/// <summary>Fruchterman and Reingold's layout: nodes repel with 1/d, and edges pull with d².</summary>
internal static class ForceLayout
{
    private const int Steps = 150;

    /// <summary>The pull to the middle, which keeps loose pieces in the picture.</summary>
    private const float Gravity = 1.2f;

    /// <summary>Positions in the unit square.</summary>
    public static Vector2[] Of(int count, (int, int)[] edges)
    {
        float size = MathF.Sqrt(count);
        Random random = new(1);
        Vector2[] at =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => size * new Vector2(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f)),
        ];
        for (int step = Steps; step > 0; step--)
        {
            Vector2[] force = Forces(at, edges);
            float reach = size / 4 * step * step / (Steps * Steps);
            for (int node = 0; node < count; node++)
            {
                at[node] += force[node] * Math.Min(1, reach / (force[node].Length() + 1e-6f));
            }
        }

        Vector2 least = at.Aggregate(Vector2.Min);
        Vector2 most = at.Aggregate(Vector2.Max);
        return Array.ConvertAll(at, point => (point - least) / Vector2.Max(most - least, new(1e-6f)));
    }

    private static Vector2[] Forces(Vector2[] at, (int, int)[] edges)
    {
        Vector2[] force = Array.ConvertAll(at, point => -Gravity * point);
        for (int one = 0; one < at.Length; one++)
        {
            Vector2 sum = default;
            for (int other = 0; other < one; other++)
            {
                Vector2 apart = at[one] - at[other];
                Vector2 push = apart / ((apart.X * apart.X) + (apart.Y * apart.Y) + 0.01f);
                sum += push;
                force[other] -= push;
            }

            force[one] += sum;
        }

        foreach ((int one, int other) in edges)
        {
            Vector2 pull = (at[one] - at[other]) * Vector2.Distance(at[one], at[other]) / 2;
            force[one] -= pull;
            force[other] += pull;
        }

        return force;
    }
}
