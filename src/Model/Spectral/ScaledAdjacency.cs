using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The sparse matrix diag(r) · A · diag(c), as an operator on panels.</summary>
internal sealed class ScaledAdjacency
{
    private const int Lookahead = 16;

    private readonly Adjacency _links;
    private readonly double[] _values;
    private readonly int[] _blocks;
    private readonly Workers _work;

    public ScaledAdjacency(Adjacency links, double[] rowScales, double[] columnScales, Workers work)
    {
        _links = links;
        _blocks = Workers.Blocks(links);
        _work = work;
        _values = new double[links.Neighbours.Length];
        for (int row = 0; row < links.Count; row++)
        {
            for (int edge = links.Offsets[row]; edge < links.Offsets[row + 1]; edge++)
            {
                _values[edge] = rowScales[row] * links.Weight(edge) * columnScales[links.Neighbours[edge]];
            }
        }
    }

    public int RowCount => _links.Count;

    /// <summary>(degree + added)^(−1/2), and 0 for an isolated node with nothing added.</summary>
    public static double[] Scales(double[] degrees, double added) =>
        Array.ConvertAll(degrees, degree => degree + added > 0 ? 1 / Math.Sqrt(degree + added) : 0);

    public void Multiply(Panel input, Panel output) =>
        _work.ForBlocks(_blocks.Length - 1, block => Multiply(input, output, _blocks[block], _blocks[block + 1]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Multiply(Panel input, Panel output, int firstRow, int endRow)
    {
        int[] offsets = _links.Offsets;
        int[] neighbours = _links.Neighbours;
        double[] values = _values;
        ref double source = ref input.Values[0];
        nuint stride = (nuint)input.Stride;
        for (int row = firstRow; row < endRow; row++)
        {
            for (nuint column = 0; column < stride; column += Panel.Padding)
            {
                Vector512<double> sum = default;
                for (int edge = offsets[row]; edge < offsets[row + 1]; edge++)
                {
                    if (Sse.IsSupported && edge + Lookahead < neighbours.Length)
                    {
                        nuint soon = ((nuint)neighbours[edge + Lookahead] * stride) + column;
                        Sse.Prefetch0(Unsafe.AsPointer(ref Unsafe.Add(ref source, soon)));
                        Sse.Prefetch0(Unsafe.AsPointer(ref Unsafe.Add(ref source, soon + Panel.Padding - 1)));
                    }

                    sum += values[edge] * Vector512.LoadUnsafe(ref source, ((nuint)neighbours[edge] * stride) + column);
                }

                sum.CopyTo(output.Values, (row * (int)stride) + (int)column);
            }
        }
    }
}
