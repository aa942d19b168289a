using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Compares two runs, snapshots or fits, and changes neither.</summary>
[Experimental(Plumbing.Id)]
public static class DiffJob
{
    /// <summary>Returns what it found, in sentences.</summary>
    public static async Task<List<string>> RunAsync(string older, string newer, string folder, Host host)
    {
        string[] paths =
            [.. ((string[])[older, newer]).Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))];
        if (paths.Contains(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))))
        {
            throw new InvalidDataException(
                $"{folder} is being compared, and its report would be replaced. Choose another --out."
            );
        }

        SavedRun before = SavedRun.Read(paths[0], host);
        SavedRun after = SavedRun.Read(paths[1], host);
        before = before.Shown(before.Keys.Store, after.Keys.Store);
        after = after.Shown(before.Keys.Store, after.Keys.Store);
        string[] titles =
            Path.GetFileName(paths[0]) == Path.GetFileName(paths[1])
                ? ["the old run", "the new run"]
                : [.. paths.Select(path => Path.GetFileName(path))];
        PartitionDiff change = new(before.Partition, after.Partition, after.Keys.Since(before.Keys));
        string[] unfollowed = [.. titles.Where((_, at) => (at == 0 ? before : after).Keys.Users is null)];
        List<string> warnings = [];
        if (unfollowed.Length > 0)
        {
            warnings.Add(
                $"There is no store to follow users through for {string.Join(" or ", unfollowed)}, so only pages are "
                    + "compared. A user's number can mean someone else in each run."
            );
        }

        if (!change.Nodes.Any(node => node is { IsInBoth: true, Side: Side.Page }))
        {
            warnings.Add("The two have no page in common. Check that they are of one wiki, and name pages alike.");
        }

        if (change.IsRenumbered)
        {
            warnings.Add(
                $"The runs number their communities differently, so two numbers in {ChangeFiles.All} need not "
                    + $"mean a move. {ChangeFiles.Moved} has the nodes that moved."
            );
        }

        host.Events.Warn(warnings);
        if (before.Manifest?.Analysis.Synthetic == true || after.Manifest?.Analysis.Synthetic == true)
        {
            warnings.Insert(0, ReportStage.SyntheticNotice);
        }

        List<string> findings = [];
        using OutputFolder output = OutputFolder.ForReport(folder, "diff");
        await output.Publish(fresh =>
        {
            ChangeFiles.Write(change, fresh);
            DiffReport report = new(
                new(titles[0], before.Fit.Names, before.Settings()),
                new(titles[1], after.Fit.Names, after.Settings()),
                change,
                LevelMoves.Write(change, before.Saved, after.Saved, fresh)
            );
            report.Write(warnings, Path.Combine(fresh, ReportStage.Folder), host.Typeface);
            findings = report.Findings;
        });
        return [.. findings, $"\nReport: {RunResults.ReportIn(folder)}"];
    }
}
