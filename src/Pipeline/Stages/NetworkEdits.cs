using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>The edits behind the edges of a run's network, read from its store.</summary>
internal static class NetworkEdits
{
    /// <summary>Those that have a time. Null where the run has no store, or does not know its nodes' rows.</summary>
    public static IEnumerable<TimedEdit>? Of(RunState state)
    {
        string[][] ids = Partition.IdsOf(state.Network);
        return state.Manifest.Ingested is { } ingested
            && File.Exists(state.StorePath)
            && StoreRows.OfPages(state.Folder, ids[0]) is { } pages
            && StoreRows.OfUsers(state.Folder, ids[1]) is { } users
            ? Read(state, ingested.Scope, Positions(pages), Positions(users))
            : null;
    }

    /// <summary>Counts each community's edits by month and by hour.</summary>
    public static Activity[] Activity(IEnumerable<TimedEdit> edits, FittedNetwork fitted)
    {
        Activity[] activity =
            [.. Enumerable.Range(0, fitted.K).Select(_ => new Activity(new(StringComparer.Ordinal), new long[24]))];
        Dictionary<(int Community, int Day), long> days = [];
        foreach (TimedEdit edit in edits)
        {
            (int, int) day = (fitted.Community(Side.Page, edit.Page), edit.Minute / 1440);
            days[day] = days.GetValueOrDefault(day) + 1;
            activity[fitted.Community(Side.User, edit.User)].Hours[edit.Minute / 60 % 24]++;
        }

        foreach (((int community, int day), long count) in days)
        {
            string month = Window.Format(86_400L * day, "yyyy-MM");
            activity[community].Months[month] = activity[community].Months.GetValueOrDefault(month) + count;
        }

        return activity;
    }

    private static int[] Positions(int[] rows) => Network.Renumbering(rows, rows.Max() + 1);

    private static IEnumerable<TimedEdit> Read(RunState state, Scope scope, int[] pages, int[] users)
    {
        Adjacency links = state.Network.Links(Side.Page);
        using Store store = new(state.StorePath);
        foreach (
            (List<int> rows, List<(int Editor, long Time)> edits) in
                TimedEdits.Of(store, scope, state.Analysis.Graph.LeftOut, state.Host.Cancellation)
        )
        {
            int page = rows.Max(row => row < pages.Length ? pages[row] : -1);
            foreach ((int editor, long time) in page < 0 ? [] : edits)
            {
                if (editor < users.Length && links.Find(page, users[editor]) >= 0)
                {
                    yield return new(page, users[editor], (int)(time / 60));
                }
            }
        }
    }
}
