using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MbiSbm.Model;

/// <summary>Four lanes: SSE, or Arm's NEON.</summary>
internal readonly struct Lanes4(Vector128<float> value) : ILanes<Lanes4>
{
    private readonly Vector128<float> _value = value;

    public static int Count => 4;

    public Vector128<float> Values => _value;

    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a._value + b._value);

    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a._value * b._value);

    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a._value / b._value);

    public static Lanes4 Splat(float value) => new(Vector128.Create(value));

    public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector128.MaxNative(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 ShiftIntoExponent(Lanes4 a) => new((a._value.AsInt32() << 23).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 Exponent(Lanes4 a) => new(Vector128.ConvertToSingle(a._value.AsInt32() >> 23));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Lanes4 a)
    {
        Vector128<float> pairs = a._value + Vector128.Shuffle(a._value, Vector128.Create(2, 3, 0, 1));
        return pairs[0] + pairs[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Lanes4 a)
    {
        Vector128<float> pairs = Vector128.MaxNative(
            a._value,
            Vector128.Shuffle(a._value, Vector128.Create(2, 3, 0, 1))
        );
        return float.MaxNative(pairs[0], pairs[1]);
    }
}
