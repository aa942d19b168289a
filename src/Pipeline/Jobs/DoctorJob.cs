using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Finds out in seconds what a long run of a recipe would meet. It stores nothing.</summary>
[Experimental(Plumbing.Id)]
public static class DoctorJob
{
    /// <summary>Tells a line for each check, and returns whether all passed.</summary>
    public static async Task<bool> RunAsync(Recipe recipe, string folder, Host host, Action<string> tell)
    {
        string existing = Path.GetFullPath(folder);
        while (!Directory.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)!;
        }

        using Store store = new(":memory:");
        using Web web = host.Connect(recipe, attempts: 1);
        IngestContext context = new(store, web, host.Clock, host.Cache, existing)
        {
            Warn = host.Events.WarnInPassing,
            Cancellation = host.Cancellation,
        };
        bool isWell = true;
        await foreach (Finding finding in new Doctor(recipe.Ingest ?? new([], default), context).ExamineAsync(existing))
        {
            tell($"{(finding.IsWell ? "ok    " : "FAILED")}  {finding.Subject}: {finding.Detail}");
            isWell &= finding.IsWell;
        }

        return isWell;
    }
}
