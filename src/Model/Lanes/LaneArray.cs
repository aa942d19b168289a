using System.Runtime.InteropServices;

namespace MbiSbm.Model;

/// <summary>
/// An array of lanes that starts on a cache line, which a managed array does not. It is outside the collector's heap,
/// so disposing of it gives the memory back at once. Its content starts undefined.
/// </summary>
internal sealed unsafe class LaneArray<T>(int length) : IDisposable
    where T : unmanaged, ILanes<T>
{
    public T* Start { get; private set; } = (T*)LaneMemory.Allocate((nuint)length * (nuint)sizeof(T));

    /// <summary>The lanes of one element.</summary>
    public Span<float> this[int index] =>
        (uint)index < length ? new(Start + index, T.Count) : throw new ArgumentOutOfRangeException(nameof(index));

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }
}
