using System.Runtime.InteropServices;
using MbiSbm.Analysis;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Counts each community's edits by month and by hour, in one pass over the store.</summary>
internal static class CommunityActivity
{
    /// <summary>Null where the run has no store, or does not know its nodes' rows in it.</summary>
    public static Activity[]? Of(RunState state, FittedNetwork fitted)
    {
        string[][] ids = Partition.IdsOf(fitted.Network);
        if (
            state.Manifest.Ingested is not { } ingested
            || !File.Exists(state.StorePath)
            || StoreRows.OfPages(state.Folder, ids[0]) is not { } pageRows
            || StoreRows.OfUsers(state.Folder, ids[1]) is not { } userRows
        )
        {
            return null;
        }

        int[] pages = ByRow(pageRows, fitted.Communities[0]);
        int[] users = ByRow(userRows, fitted.Communities[1]);
        Activity[] activity =
            [.. Enumerable.Range(0, fitted.K).Select(_ => new Activity(new(StringComparer.Ordinal), new long[24]))];
        Dictionary<(int Community, long Day), long> days = [];
        using Store store = new(state.StorePath);
        foreach (
            (List<int> rows, List<(int Editor, long Time)> edits) in TimedEdits.Of(
                store,
                ingested.Scope,
                state.Host.Cancellation
            )
        )
        {
            int community = rows.Max(row => row < pages.Length ? pages[row] : -1);
            foreach ((int editor, long time) in edits)
            {
                if (community >= 0 && editor < users.Length && users[editor] >= 0)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(days, (community, time / 86_400), out _)++;
                    activity[users[editor]].Hours[time / 3600 % 24]++;
                }
            }
        }

        foreach (((int community, long day), long edits) in days)
        {
            string month = Window.Format(86_400 * day, "yyyy-MM");
            activity[community].Months[month] = activity[community].Months.GetValueOrDefault(month) + edits;
        }

        return activity;
    }

    /// <summary>Each row's community, or -1.</summary>
    private static int[] ByRow(int[] rows, int[] communities)
    {
        int[] byRow = [.. Enumerable.Repeat(-1, rows.Max() + 1)];
        foreach ((int row, int community) in rows.Zip(communities))
        {
            byRow[row] = community;
        }

        return byRow;
    }
}
