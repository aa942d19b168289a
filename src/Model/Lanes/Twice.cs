using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>Two sets of lanes side by side, for more communities than the processor's vectors hold.</summary>
internal readonly struct Twice<T>(T lower, T upper) : ILanes<Twice<T>>
    where T : unmanaged, ILanes<T>
{
    private readonly T _lower = lower;
    private readonly T _upper = upper;

    public static int Count => 2 * T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator +(Twice<T> a, Twice<T> b) => new(a._lower + b._lower, a._upper + b._upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator *(Twice<T> a, Twice<T> b) => new(a._lower * b._lower, a._upper * b._upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator /(Twice<T> a, Twice<T> b) => new(a._lower / b._lower, a._upper / b._upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Splat(float value) => new(T.Splat(value), T.Splat(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Max(Twice<T> a, Twice<T> b) => new(T.Max(a._lower, b._lower), T.Max(a._upper, b._upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> ShiftIntoExponent(Twice<T> a) =>
        new(T.ShiftIntoExponent(a._lower), T.ShiftIntoExponent(a._upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Exponent(Twice<T> a) => new(T.Exponent(a._lower), T.Exponent(a._upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Twice<T> a) => T.Sum(a._lower + a._upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Twice<T> a) => T.Largest(T.Max(a._lower, a._upper));
}
