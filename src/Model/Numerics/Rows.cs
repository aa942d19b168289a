using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MbiSbm.Model;

/// <summary>Arithmetic on one row of K numbers, in a fixed order so that no processor changes the result.</summary>
internal static class Rows
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += scale · row.</summary>
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> row)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += scale * row[i];
        }
    }

    /// <summary>Has the processor start to load some memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Fetch<T>(ref T place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref place));
        }
    }

    public static int IndexOfLargest<T>(ReadOnlySpan<T> row)
        where T : System.Numerics.INumber<T>
    {
        int best = 0;
        for (int i = 1; i < row.Length; i++)
        {
            best = row[i] > row[best] ? i : best;
        }

        return best;
    }

    /// <summary>Turns logarithms into probabilities in place, and returns log Σ exp.</summary>
    public static double Softmax(Span<double> row)
    {
        double top = row[IndexOfLargest<double>(row)];
        double sum = 0;
        for (int i = 0; i < row.Length; i++)
        {
            // Below this a probability is lost in every sum, and denormal numbers are slow.
            sum += row[i] = row[i] - top < -200 ? 0 : Math.Exp(row[i] - top);
        }

        for (int i = 0; i < row.Length; i++)
        {
            row[i] /= sum;
        }

        return top + Math.Log(sum);
    }
}
