using MbiSbm.Analysis;

namespace MbiSbm.Pipeline;

/// <summary>Places a network's new nodes in a finished fit or run, and changes neither.</summary>
[Experimental(Plumbing.Id)]
public static class AssignJob
{
    /// <summary>Returns what it did, in a sentence.</summary>
    public static async Task<string> RunAsync(string from, Func<GivenNetwork> read, string folder, Host host)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string source = Full(from);
        if (Full(folder) == source || Manifest.Read(folder) is not null)
        {
            throw new InvalidDataException(
                $"{folder} holds a fit or a run, which would be replaced. Choose another --out."
            );
        }

        string run = Path.GetFileName(source) == ModelStage.Folder ? Path.GetDirectoryName(source)! : source;
        SavedRun? before = Manifest.Read(run) is null ? null : SavedRun.Read(run, host);
        Task<SavedLevels> reading =
            Task.Run(() => SavedFit.Read(before is null ? source : Path.Combine(run, ModelStage.Folder)));
        GivenNetwork given = read();
        SavedLevels fit = await reading;
        int[][]? followed = Followed(before, run, Full(given.Path), given);
        PlacedNodes placed =
            new(given.Network, fit, followed ?? fit.Find(given.Network), host.Cancellation);
        string finding = "";
        using OutputFolder output = new(folder) { Publisher = "assign" };
        await output.Publish(fresh =>
        {
            (finding, List<string> warnings) = placed.Write(fresh, keepsAbsent: followed is null);
            host.Events.Warn(warnings);
        });
        output.Withdraw(ReportStage.Folder);
        FitFolder.WithdrawDetail(output.Root);
        return finding;
    }

    /// <summary>Two runs number their users each in its own way, so those are followed through the stores.</summary>
    private static int[][]? Followed(SavedRun? before, string run, string network, GivenNetwork given)
    {
        string later =
            Path.GetDirectoryName(File.Exists(network) ? Path.GetDirectoryName(network) : network) ?? network;
        if (
            before?.Manifest?.Ingested is null
            || later == run
            || !network.StartsWith(Path.Combine(later, GraphStage.Folder), StringComparison.Ordinal)
            || Manifest.Read(later) is not { Ingested: not null } manifest
        )
        {
            return null;
        }

        NodeKeys now = NodeKeys.Of(later, manifest, Partition.IdsOf(given.Network));
        if (now.Users is null || before.Keys.Users is null)
        {
            throw new InvalidDataException(
                "A user's number can mean someone else in each run, and there is no store to follow users through. "
                    + $"Give the folders that hold each run's {RunState.StoreName}."
            );
        }

        int[][] previous = Array.ConvertAll(now.Ids, side => Array.ConvertAll(side, _ => -1));
        foreach (Passage node in now.Since(before.Keys).Where(node => node.IsInBoth))
        {
            previous[(int)node.Side][node.After] = node.Before;
        }

        return previous;
    }
}
