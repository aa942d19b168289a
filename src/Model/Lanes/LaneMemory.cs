using System.Runtime.InteropServices;

namespace MbiSbm.Model;

/// <summary>Aligned memory outside the collector's heap.</summary>
internal static unsafe class LaneMemory
{
    private const int CacheLine = 64;
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>
    /// Messages are reached out of order, so on Linux a large array asks for huge pages. It may not get them.
    /// </summary>
    public static void* Allocate(nuint bytes)
    {
        bool isLarge = bytes >= 2 * HugePage && OperatingSystem.IsLinux();
        void* start = NativeMemory.AlignedAlloc(bytes, isLarge ? (nuint)HugePage : CacheLine);
        if (isLarge)
        {
            Advise(start, bytes, AdviseHugePages);
        }

        return start;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern void Advise(void* start, nuint bytes, int advice);
}
