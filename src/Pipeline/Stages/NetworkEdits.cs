using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>The edits behind the edges of a network, as far as they have a time.</summary>
/// <param name="dataset">All edits.</param>
/// <param name="pages">The number that each of the network's pages has there, or -1.</param>
/// <param name="users">The same for its users.</param>
internal sealed class NetworkEdits(Dataset dataset, int[] pages, int[] users)
{
    /// <summary>Those of a run. Null where it has no store, or does not know its nodes' rows.</summary>
    public static IEnumerable<TimedEdit>? Of(RunState state)
    {
        string[][] ids = Partition.IdsOf(state.Network);
        if (
            state.Manifest.Ingested is null
            || !File.Exists(state.StorePath)
            || StoreRows.OfPages(state.Folder, ids[0]) is not { } pageRows
            || StoreRows.OfUsers(state.Folder, ids[1]) is not { } userRows
        )
        {
            return null;
        }

        static int[] Numbers(int[] rows, int[] all)
        {
            int[] numbers = Network.Renumbering(all, all.Concat(rows).Max() + 1);
            return Array.ConvertAll(rows, row => numbers[row]);
        }

        int[] pages = Numbers(pageRows, [.. state.Dataset.Pages(_ => true).Select(page => page.Row)]);
        int[] users = Numbers(userRows, [.. state.Dataset.Editors.Select(editor => editor.Row)]);
        return new NetworkEdits(state.Dataset, pages, users)
            .Blocks(state.Analysis.Graph.LeftOut)
            .SelectMany(block => block)
            .Where(edit => state.Network.Links(Side.Page).Find(edit.Page, edit.User) >= 0);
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

    /// <summary>Those between the network's nodes that are not left out. Each block holds until the next.</summary>
    public IEnumerable<ArraySegment<TimedEdit>> Blocks(EditMarks leftOut)
    {
        int[] pageAt = Network.Renumbering(pages, dataset.Summary.PageNumbers);
        int[] userAt = Network.Renumbering(users, dataset.Summary.Editors.Sum());
        TimedEdit[] kept = [];
        foreach (ArraySegment<DatasetEdit> block in dataset.Edits)
        {
            kept = block.Count <= kept.Length ? kept : new TimedEdit[block.Count];
            int count = 0;
            foreach (DatasetEdit edit in block.AsSpan())
            {
                TimedEdit timed = kept[count] = new(pageAt[edit.Page], userAt[edit.Editor], edit.Minute);
                count += (timed.Page | timed.User | timed.Minute) >= 0 && (edit.Marks & leftOut) == 0 ? 1 : 0;
            }

            yield return new(kept, 0, count);
        }
    }

    /// <summary>
    /// A count for each user and hour of the calendar in which they edited any page, under its hour of the day in UTC.
    /// A burst of edits says no more than one.
    /// </summary>
    public IEnumerable<FeatureCount> Hours()
    {
        string[] names = [.. Enumerable.Range(0, 24).Select(CommunityMarks.Hour)];
        NetworkEdits everywhere = new(dataset, [.. Enumerable.Range(0, dataset.Summary.PageNumbers)], users);
        IEnumerable<TimedEdit> edits = everywhere.Blocks(EditMarks.None).SelectMany(block => block);

        // In this order, the counts of one user and hour of the day follow each other.
        static long Key(int user, long hour) => ((long)user << 32) | ((hour % 24) << 24) | (hour / 24);
        List<long> active = [.. edits.Select(edit => Key(edit.User, edit.Minute / 60))];
        active.Sort();
        return active
            .Where((key, at) => at == 0 || key != active[at - 1])
            .Select(key => new FeatureCount((int)(key >> 32), names[(byte)(key >> 24)]));
    }
}
