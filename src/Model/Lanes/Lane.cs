namespace MbiSbm.Model;

/// <summary>One lane in plain arithmetic: the base of the portable path.</summary>
internal readonly struct Lane(float value) : ILanes<Lane>
{
    private readonly float _value = value;

    public static int Count => 1;

    public static Lane operator +(Lane a, Lane b) => new(a._value + b._value);

    public static Lane operator *(Lane a, Lane b) => new(a._value * b._value);

    public static Lane operator /(Lane a, Lane b) => new(a._value / b._value);

    public static Lane Splat(float value) => new(value);

    public static Lane Max(Lane a, Lane b) => a._value > b._value ? a : b;

    public static Lane ShiftIntoExponent(Lane a) =>
        new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(a._value) << 23));

    public static Lane Exponent(Lane a) => new(BitConverter.SingleToInt32Bits(a._value) >> 23);

    public static float Sum(Lane a) => a._value;

    public static float Largest(Lane a) => a._value;
}
