namespace MbiSbm.Cli;

/// <summary>
/// Keeps the process near the memory that it needs. Each step of a large job lets go of large arrays, and the runtime
/// would let the heap double before it looked for them.
/// </summary>
internal static class Collector
{
    /// <summary>The heap may grow by this and a twentieth between two collections.</summary>
    private const long Slack = 48 << 20;

    public static void Start() => new Thread(Watch) { IsBackground = true, Name = "Collector" }.Start();

    private static void Watch()
    {
        long kept = 0;
        while (true)
        {
            Thread.Sleep(20);
            if (GC.GetTotalMemory(forceFullCollection: false) > kept + (kept / 20) + Slack)
            {
                GC.Collect();
                kept = GC.GetTotalMemory(forceFullCollection: false);
            }
        }
    }
}
