using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MbiSbm.Model;

/// <summary>One cell of <see cref="SparseRows"/>.</summary>
internal readonly record struct Cell(int Column, float Value);

/// <summary>A sparse table whose rows were summed in parallel. It is kept in blocks, so it is never copied.</summary>
internal sealed class SparseRows
{
    private readonly Cell[][] _blocks;
    private readonly (int Start, int Length)[] _rows;
    private readonly int _shift;

    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="work">The threads.</param>
    /// <param name="sum">Adds a row's cells to a tally.</param>
    public SparseRows(int rows, int columns, Workers work, Action<int, Tally> sum)
    {
        _shift = Math.Min(10, int.Log2(Math.Max(1, rows / 16)));
        _rows = new (int, int)[rows];
        _blocks = new Cell[(rows >> _shift) + 1][];
        Tally.Pool tallies = new(columns);
        work.For(_blocks.Length, block => tallies.Use(tally => _blocks[block] = Block(block, sum, tally)));
    }

    public Span<Cell> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _blocks[row >> _shift].AsSpan(_rows[row].Start, _rows[row].Length);
    }

    /// <summary>Asks for a row ahead of its use, so that the waits for several overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int row) => Rows.Fetch(ref MemoryMarshal.GetReference(this[row]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell[] Block(int block, Action<int, Tally> sum, Tally tally)
    {
        Cell[] cells = ArrayPool<Cell>.Shared.Rent(1 << 14);
        int count = 0;
        for (int row = block << _shift; row < Math.Min(_rows.Length, (block + 1) << _shift); row++)
        {
            sum(row, tally);
            _rows[row] = (count, tally.Touched.Length);
            if (count + tally.Touched.Length > cells.Length)
            {
                Cell[] full = cells;
                cells = ArrayPool<Cell>.Shared.Rent(2 * (count + tally.Touched.Length));
                full.CopyTo(cells, 0);
                ArrayPool<Cell>.Shared.Return(full);
            }

            foreach (int column in tally.Touched)
            {
                cells[count++] = new(column, tally[column]);
            }

            tally.Clear();
        }

        Cell[] kept = cells[..count];
        ArrayPool<Cell>.Shared.Return(cells);
        return kept;
    }
}
