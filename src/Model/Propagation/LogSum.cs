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

    /// <summary>Adds the logarithm of a factor that is at least about 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLogOf(double factor)
    {
        _product *= factor;
        if (_product > 1e200)
        {
            (_product, _sum) = (_product * 1e-200, _sum + 460.51701859880916);
        }
    }
}
