using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace MbiSbm.Model;

/// <summary>A tall matrix of a few columns, by rows that are padded with zeros to a whole number of vectors.</summary>
internal sealed class Panel(int rows, int columns)
{
    /// <summary>Rows are padded to a multiple of this: a cache line, and two vectors on most processors.</summary>
    public const int Padding = 8;

    public int RowCount => rows;

    public int ColumnCount => columns;

    public int Stride { get; } = (columns + Padding - 1) / Padding * Padding;

    public double[] Values { get; } = new double[checked(rows * ((columns + Padding - 1) / Padding * Padding))];

    public Span<double> Row(int row) => Values.AsSpan(row * Stride, columns);

    /// <summary>thisᵀ · other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dense Gram(Panel other)
    {
        Panel product = new(columns, other.ColumnCount);
        for (int row = 0; row < rows; row++)
        {
            Span<Vector<double>> right = other.Vectors(row);
            Span<double> left = Row(row);
            for (int column = 0; column < left.Length; column++)
            {
                AddScaled(product.Vectors(column), left[column], right);
            }
        }

        return Dense.Build.Dense(columns, other.ColumnCount, (a, b) => product.Row(a)[b]);
    }

    /// <summary>this ← this · matrix, for a square matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rotate(Dense matrix)
    {
        Panel right = new(columns, columns);
        foreach ((int a, int b, double value) in matrix.EnumerateIndexed())
        {
            right.Row(a)[b] = value;
        }

        Span<Vector<double>> sum = new Vector<double>[Stride / Vector<double>.Count];
        for (int row = 0; row < rows; row++)
        {
            Span<double> left = Row(row);
            sum.Clear();
            for (int column = 0; column < left.Length; column++)
            {
                AddScaled(sum, left[column], right.Vectors(column));
            }

            sum.CopyTo(Vectors(row));
        }
    }

    /// <summary>this ← own · this + a · first + b · second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(double own, double a, Panel first, double b, Panel second)
    {
        Span<Vector<double>> target = MemoryMarshal.Cast<double, Vector<double>>(Values.AsSpan());
        Span<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(first.Values.AsSpan());
        Span<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(second.Values.AsSpan());
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = (own * target[i]) + (a * x[i]) + (b * y[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<Vector<double>> target, double scale, Span<Vector<double>> row)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += scale * row[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Vectors(int row) =>
        MemoryMarshal.Cast<double, Vector<double>>(Values.AsSpan(row * Stride, Stride));
}
