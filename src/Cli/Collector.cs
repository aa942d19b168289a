using System.Runtime.InteropServices;

namespace MbiSbm.Cli;

/// <summary>
/// Keeps the process near the memory that it needs. Each step of a large job lets go of large arrays, and the runtime
/// would let the heap double before it looked for them.
/// </summary>
internal static class Collector
{
    /// <summary>The heap may grow by this and a twentieth between two collections.</summary>
    private const long Slack = 48 << 20;

    private const int AdviseHugePages = 14;

    public static void Start() => new Thread(Watch) { IsBackground = true, Name = "Collector" }.Start();

    private static void Watch()
    {
        GCHandle early = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        nint heap = early.AddrOfPinnedObject() & -Environment.SystemPageSize;
        early.Free();
        long kept = 0;
        while (true)
        {
            Thread.Sleep(20);
            if (kept > 0 && OperatingSystem.IsLinux())
            {
                // Large arrays are read out of order, which huge pages make a third faster. They lie above the first
                // objects, in room that the runtime has reserved, and the advice lapses where it gives memory back.
                Advise(heap, (nuint)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, AdviseHugePages);
            }

            if (GC.GetTotalMemory(forceFullCollection: false) > kept + (kept / 20) + Slack)
            {
                GC.Collect();
                kept = GC.GetTotalMemory(forceFullCollection: false);
            }
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern void Advise(nint start, nuint bytes, int advice);
}
