using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// exp and log to about single precision, from the operations of <see cref="ILanes{T}"/> alone. The runtime's own
/// differ between vector widths, and spend most of their time on cases that cannot occur here.
/// </summary>
internal static class LaneMath<T>
    where T : unmanaged, ILanes<T>
{
    private const float Ln2 = 0.693147181f;

    /// <summary>1.5 · 2²³: adding it rounds a small number, and leaves that whole number in the lowest bits.</summary>
    private const float Rounder = 12_582_912;

    private const float Bias = 127;

    /// <summary>eˣ = 2ⁿ eʳ with |r| ≤ ½ ln 2, and Taylor's series for eʳ. For x from −80 to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp(T x)
    {
        T rounded = (x * T.Splat(1 / Ln2)) + T.Splat(Rounder + Bias);
        T r = x + ((rounded + T.Splat(-Rounder - Bias)) * T.Splat(-Ln2));
        T square = r * r;
        T high = T.Splat(1f / 24) + (r * T.Splat(1f / 120)) + (square * T.Splat(1f / 720));
        T series = T.Splat(1) + r + (square * (T.Splat(0.5f) + (r * T.Splat(1f / 6)) + (square * high)));
        return series * T.ShiftIntoExponent(rounded);
    }

    /// <summary>
    /// log x = n ln 2 + 2 artanh((m − 1)/(m + 1)) with x = 2ⁿ m and m near 1. For x from 10⁻³⁷ to 10³⁷.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log(T x)
    {
        T biased = T.Exponent(x * T.Splat(1.41421356f));
        T m = x / T.ShiftIntoExponent(biased + T.Splat(Rounder));
        T s = (m + T.Splat(-1)) / (m + T.Splat(1));
        T square = s * s;
        T series =
            T.Splat(2) + (square * (T.Splat(2f / 3) + (square * (T.Splat(2f / 5) + (square * T.Splat(2f / 7))))));
        return ((biased + T.Splat(-Bias)) * T.Splat(Ln2)) + (s * series);
    }
}
