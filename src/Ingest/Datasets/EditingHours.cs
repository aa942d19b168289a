namespace MbiSbm.Ingest;

/// <summary>
/// When in the day editors are active. A burst of edits says no more than one, so each hour of the calendar counts
/// once.
/// </summary>
public static class EditingHours
{
    /// <summary>
    /// For each editor and hour of the day in UTC, on how many days the editor edited then, on any page of the scope.
    /// </summary>
    /// <param name="store">The store.</param>
    /// <param name="scope">The edits that count.</param>
    /// <param name="rows">The editors' rows. The result has their positions here.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static IEnumerable<(int Editor, int Hour, int Days)> Of(
        Store store,
        Scope scope,
        int[] rows,
        CancellationToken cancellation
    )
    {
        List<long> active = Active(store, scope, rows, cancellation);
        active.Sort();
        int[] days = new int[24];
        for (int at = 0; at < active.Count; at++)
        {
            days[(uint)active[at] % 24] += at > 0 && active[at] == active[at - 1] ? 0 : 1;
            if (at + 1 == active.Count || active[at + 1] >> 32 != active[at] >> 32)
            {
                foreach (int hour in Enumerable.Range(0, 24).Where(hour => days[hour] > 0))
                {
                    yield return ((int)(active[at] >> 32), hour, days[hour]);
                }

                Array.Clear(days);
            }
        }
    }

    /// <summary>An editor's position and an hour since 1970, in the two halves of a number, for each edit.</summary>
    private static List<long> Active(Store store, Scope scope, int[] rows, CancellationToken cancellation)
    {
        int[] positions = new int[rows.Max() + 1];
        foreach ((int position, int row) in rows.Index())
        {
            positions[row] = position + 1;
        }

        List<long> active = [];
        IEnumerable<(int, long)> edits =
            TimedEdits.Of(store, scope, default, cancellation).SelectMany(one => one.Edits);
        foreach ((int editor, long time) in edits)
        {
            if (editor < positions.Length && positions[editor] > 0)
            {
                active.Add(((long)(positions[editor] - 1) << 32) | (time / 3600));
            }
        }

        return active;
    }
}
