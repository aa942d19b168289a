using Dapper;

namespace MbiSbm.Ingest;

/// <summary>A span of one page's history that is to be fetched, from its start or from where a run stopped.</summary>
internal sealed record Gap(long First, long Last, string? Continuation = null);

/// <summary>Which times of a live feed's pages the store holds whole.</summary>
internal sealed class Coverage(Store store, long feed)
{
    /// <summary>What is missing between two times: unfinished fetches, and what none has touched.</summary>
    public List<Gap> Gaps(long page, long first, long last)
    {
        List<Gap> gaps = [];
        foreach (Gap span in Spans(page).Where(span => span.Last >= first && span.First <= last))
        {
            if (span.First > first)
            {
                gaps.Add(new(first, span.First - 1));
            }

            if (span.Continuation is not null)
            {
                gaps.Add(span);
            }

            first = span.Last + 1;
        }

        return first <= last ? [.. gaps, new(first, last)] : gaps;
    }

    /// <summary>Records progress. A span with no continuation is whole, and joins its whole neighbours.</summary>
    public void Record(long page, Gap progress)
    {
        List<Gap> spans = [];
        foreach (
            Gap span in Spans(page)
                .Where(span => span.First != progress.First)
                .Append(progress)
                .Where(span => span.First <= span.Last)
                .OrderBy(span => span.First)
        )
        {
            if (
                spans is [.., { Continuation: null } before]
                && span.Continuation is null
                && before.Last + 1 == span.First
            )
            {
                spans[^1] = before with { Last = span.Last };
            }
            else
            {
                spans.Add(span);
            }
        }

        store.Sql.Execute("DELETE FROM coverage WHERE feed = @feed AND page_id = @page", new { feed, page });
        store.Sql.Execute(
            "INSERT INTO coverage VALUES (@feed, @page, @First, @Last, @Continuation)",
            spans.Select(span => new { feed, page, span.First, span.Last, span.Continuation })
        );
    }

    private Gap[] Spans(long page) =>
        [
            .. store
                .Sql.Query<(long First, long Last, string? Continuation)>(
                    "SELECT first, last, continuation FROM coverage WHERE feed = @feed AND page_id = @page ORDER BY "
                        + "first",
                    new { feed, page }
                )
                .Select(row => new Gap(row.First, row.Last, row.Continuation)),
        ];
}
