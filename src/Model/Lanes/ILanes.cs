namespace MbiSbm.Model;

/// <summary>
/// One number for each community, padded to a power of two and worked on at once. Every width does the same IEEE
/// operations in the same order, without fused multiply-add, so the vector and portable paths give the same bits.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Splat(float value);

    static abstract T Max(T a, T b);

    /// <summary>Moves the lowest bits of each lane to where its exponent is.</summary>
    static abstract T ShiftIntoExponent(T a);

    /// <summary>The biased exponent of each positive lane.</summary>
    static abstract T Exponent(T a);

    /// <summary>Adds the upper half to the lower, until one lane is left.</summary>
    static abstract float Sum(T a);

    static abstract float Largest(T a);
}
