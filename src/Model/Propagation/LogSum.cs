using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>A sum of logarithms that multiplies, and takes a logarithm only when the product grows extreme.</summary>
internal struct LogSum()
{
    private double _product = 1;
    private double _sum;

    public readonly double Value => _sum + Math.Log(_product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double logarithm) => _sum += logarithm;

    /// <summary>Adds the logarithm of a factor between about 10⁻¹⁰⁰ and 10¹⁰⁰.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLogOf(double factor)
    {
        _product *= factor;
        if (_product is > 1e200 or < 1e-200)
        {
            _sum += Math.Log(_product);
            _product = 1;
        }
    }
}
