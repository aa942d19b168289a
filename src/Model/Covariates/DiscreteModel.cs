using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The multinomials of one side's discrete covariates: β_ik = Σ_f x_if log(W_kf / b_f), where W_k is Σ_i ψ_i(k) x_i +
/// F·b, normalised, for F levels with overall shares b. A community with no nodes falls back on b, and its β is 0. The
/// work is in proportion to the counts that are not zero. Beliefs and fields have a row of <paramref name="stride"/>
/// floats for each node, a multiple of 4.
/// </summary>
internal sealed class DiscreteModel(Problem problem, Discrete[] discretes, int stride)
{
    /// <summary>The most parts that sums are made in. It is fixed, so that no number of threads changes them.</summary>
    private const int MostParts = 8;

    private readonly int[][] _blocks = Array.ConvertAll(discretes, discrete => Workers.Blocks(discrete.Rows));

    /// <summary>β.</summary>
    public float[] Field { get; } = new float[discretes[0].Rows.Count * stride];

    /// <summary>
    /// The log of the prior of W, Σ_kf F b_f log(W_kf / b_f), which the M step maximises along with β.
    /// </summary>
    public double LogPrior { get; private set; }

    /// <summary>Null for a side without any.</summary>
    public static DiscreteModel? Of(Problem problem, Side side, int stride) =>
        problem.Discretes.Where(discrete => discrete.Side == side).ToArray() is { Length: > 0 } own
            ? new(problem, own, stride)
            : null;

    /// <summary>Turns Σ_i ψ_i(k) x_if into log(W_kf / b_f) in place, and returns the log of the prior of W.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToLogRatios(Discrete discrete, float[] table, int communities, int stride)
    {
        double[] shares = discrete.Shares;
        double[] totals = new double[communities];
        for (int cell = 0; cell < table.Length; cell += stride)
        {
            for (int k = 0; k < communities; k++)
            {
                totals[k] += table[cell + k];
            }
        }

        double prior = shares.Count(share => share > 0);
        double logPrior = 0;
        for (int level = 0; level < shares.Length; level++)
        {
            for (int k = 0; k < stride; k++)
            {
                ref float cell = ref table[(level * stride) + k];
                cell =
                    k < communities && shares[level] > 0
                        ? (float)Math.Log(((cell / shares[level]) + prior) / (totals[k] + prior))
                        : 0;
                logPrior += prior * shares[level] * cell;
            }
        }

        return logPrior;
    }

    /// <summary>The M step, and the field that follows from it.</summary>
    public unsafe void Learn(float* beliefs)
    {
        LogPrior = 0;
        foreach ((int index, Discrete discrete) in discretes.Index())
        {
            int[] blocks = _blocks[index];
            int parts = Math.Clamp(discrete.Rows.Neighbours.Length / (16 * discrete.Levels + 50_000), 1, MostParts);
            int FirstNode(int part) => blocks[(int)((long)(blocks.Length - 1) * part / parts)];
            nint from = (nint)beliefs;
            float[][] sums = problem.Work.Select(
                parts,
                part => Sum(discrete, (float*)from, FirstNode(part), FirstNode(part + 1))
            );
            float[] logs = sums[0];
            foreach (float[] part in sums.Skip(1))
            {
                AddScaled(ref MemoryMarshal.GetArrayDataReference(logs), 1, ref part[0], logs.Length);
            }

            LogPrior += ToLogRatios(discrete, logs, problem.K, stride);
            problem.Work.ForBlocks(
                blocks.Length - 1,
                block => Spread(discrete.Rows, logs, blocks[block], blocks[block + 1], index > 0)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ref float target, float scale, ref float source, int length)
    {
        nuint lane = 0;
        for (; Vector512.IsHardwareAccelerated && lane + 16 <= (nuint)length; lane += 16)
        {
            (Vector512.LoadUnsafe(ref target, lane) + (scale * Vector512.LoadUnsafe(ref source, lane))).StoreUnsafe(
                ref target,
                lane
            );
        }

        for (; lane < (nuint)length; lane += 4)
        {
            (Vector128.LoadUnsafe(ref target, lane) + (scale * Vector128.LoadUnsafe(ref source, lane))).StoreUnsafe(
                ref target,
                lane
            );
        }
    }

    /// <summary>Σ_i ψ_i(k) x_if over some nodes, with a row for each level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe float[] Sum(Discrete discrete, float* beliefs, int firstNode, int endNode)
    {
        float[] sums = new float[checked(discrete.Levels * stride)];
        Adjacency rows = discrete.Rows;
        for (int node = firstNode; node < endNode; node++)
        {
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                AddScaled(
                    ref sums[rows.Neighbours[at] * stride],
                    (float)rows.Weight(at),
                    ref beliefs[(long)node * stride],
                    stride
                );
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(Adjacency rows, float[] logs, int firstNode, int endNode, bool adds)
    {
        if (!adds)
        {
            Field.AsSpan((firstNode * stride)..(endNode * stride)).Clear();
        }

        for (int node = firstNode; node < endNode; node++)
        {
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                AddScaled(
                    ref Field[node * stride],
                    (float)rows.Weight(at),
                    ref logs[rows.Neighbours[at] * stride],
                    stride
                );
            }
        }
    }
}
