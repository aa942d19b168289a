using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Places a network's new nodes in a finished fit or run, and changes neither.</summary>
[Experimental(Plumbing.Id)]
public static class AssignJob
{
    /// <summary>Has a hash of the run's numbering of users that a result goes by, if it goes by one.</summary>
    private const string NumberingFile = ".numbering";

    /// <summary>Returns what it did, in a sentence.</summary>
    public static async Task<string> RunAsync(string from, Func<GivenNetwork> read, string folder, Host host)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string source = Full(from);
        bool Holds(string name) => File.Exists(Path.Combine(folder, name));
        if (
            Full(folder) == source
            || Holds(Manifest.FileName)
            || (Holds(FitFolder.SummaryFile) && !Holds(PlacedNodes.FileName))
        )
        {
            throw new InvalidDataException(
                $"{folder} holds a fit or a run, which would be replaced. Choose another --out."
            );
        }

        string run = Path.GetFileName(source) == ModelStage.Folder ? Path.GetDirectoryName(source)! : source;
        SavedRun? before = Manifest.Read(run) is null ? null : SavedRun.Read(run, host);
        Task<SavedLevels> reading = Task.Run(() => before?.Saved ?? SavedFit.Read(source));
        GivenNetwork given = read();
        SavedLevels fit = await reading;
        string? later = RunOf(Full(given.Path));
        int[][]? followed = later is null || later == run ? null : Followed(before, later, given);
        string numbering = later is null ? "" : Hashes.Of(StoreRows.Users(later) ?? []);
        if (later is not null && later != run && followed is null)
        {
            CheckNumbering(source, numbering, host);
        }

        PlacedNodes placed =
            SavedFit.Place(given.Network, fit, followed ?? fit.Find(given.Network), host.Cancellation);
        string finding = "";
        using OutputFolder output = new(folder) { Publisher = "assign" };
        await output.Publish(fresh =>
        {
            (finding, List<string> warnings) = placed.Write(fresh, keepsAbsent: followed is null);
            host.Events.Warn(warnings);
            File.WriteAllText(Path.Combine(fresh, NumberingFile), numbering);
        });
        return finding;
    }

    /// <summary>The run that numbered a network's users, if one did.</summary>
    private static string? RunOf(string network) =>
        new DirectoryInfo(
            File.Exists(network) ? Path.GetDirectoryName(network)! : network
        ) is { Name: GraphStage.Folder, Parent: { } run }
        && Manifest.Read(run.FullName) is { Ingested: not null }
            ? run.FullName
            : null;

    /// <summary>Without a store on the fit's side, users can only be taken by their numbers.</summary>
    private static void CheckNumbering(string fit, string numbering, Host host)
    {
        const string Remedy =
            "A user's number can mean someone else in each run. Give the earlier run's own folder as FIT.";
        string file = Path.Combine(fit, NumberingFile);
        string recorded = File.Exists(file) ? File.ReadAllText(file) : "";
        if (recorded.Length == 0)
        {
            host.Events.Warn(
                $"Users are matched by number, which is right only if the fit is of this run's network. {Remedy}"
            );
        }
        else if (recorded != numbering)
        {
            throw new InvalidDataException($"{fit} numbers its users as another run does. {Remedy}");
        }
    }

    /// <summary>Two runs number their users each in its own way, so those are followed through the stores.</summary>
    private static int[][]? Followed(SavedRun? before, string later, GivenNetwork given)
    {
        if (before?.Manifest?.Ingested is null)
        {
            return null;
        }

        NodeKeys now = NodeKeys.Of(later, Manifest.Read(later), Partition.IdsOf(given.Network));
        if (now.Users is null || before.Keys.Users is null)
        {
            throw new InvalidDataException(
                "A user's number can mean someone else in each run, and there is no store to follow users through. "
                    + $"Give the folders that hold each run's {RunState.StoreName}."
            );
        }

        int[][] previous = Array.ConvertAll(now.Ids, side => Array.ConvertAll(side, _ => -1));
        foreach (FollowedNode node in now.Since(before.Keys).Where(node => node.IsInBoth))
        {
            previous[(int)node.Side][node.After] = node.Before;
        }

        return previous;
    }
}
