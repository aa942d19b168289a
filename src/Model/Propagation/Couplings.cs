using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>What an edge does to a message, given its rows of ω in a <see cref="RateTable{T}"/>.</summary>
internal unsafe interface ICoupling<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>t(k) = Σ_l ω_kl m(l).</summary>
    static abstract T Apply(T* rates, T* message, int k);

    /// <summary>Adds the edge's part of M_kl = ω_kl m(l) ψ(k)/t(k), by l.</summary>
    static abstract void Count(T* rates, T* message, int k, T ratio, T* counts);
}

/// <summary>Two rows: the rate between communities, and what the rate within adds. O(K) for an edge.</summary>
internal readonly unsafe struct PlantedCoupling<T> : ICoupling<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Apply(T* rates, T* message, int k) => rates[0] + (rates[1] * *message);

    /// <summary>Only the diagonal of M is needed, and it goes into the first row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Count(T* rates, T* message, int k, T ratio, T* counts) =>
        *counts += (rates[0] + rates[1]) * *message * ratio;
}

/// <summary>A row for each community of the neighbour. O(K²) for an edge.</summary>
internal readonly unsafe struct GeneralCoupling<T> : ICoupling<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Apply(T* rates, T* message, int k)
    {
        T sum = default;
        for (int l = 0; l < k; l++)
        {
            sum += rates[l] * T.Splat(((float*)message)[l]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Count(T* rates, T* message, int k, T ratio, T* counts)
    {
        for (int l = 0; l < k; l++)
        {
            counts[l] += rates[l] * T.Splat(((float*)message)[l]) * ratio;
        }
    }
}
