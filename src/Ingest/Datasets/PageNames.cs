using System.Globalization;

namespace MbiSbm.Ingest;

/// <summary>A page as some feeds name it.</summary>
internal sealed record PageName(int Row, long? Id, string Title, int? Namespace, long Latest, bool IsLive);

/// <summary>Streams the names that feeds have for their pages.</summary>
internal static class PageNames
{
    /// <summary>Each page of the feeds in the store's order, under the title of its latest revision.</summary>
    public static IEnumerable<PageName> Of(Store store, IReadOnlyList<Feed> feeds)
    {
        IEnumerable<string> versions = feeds.SelectMany(
            (feed, position) => store.Ancestors(feed).Select(holder => $"({position},{feed.Id},{holder})")
        );
        using Statement query = new(
            store,
            $"""
            WITH versions (position, version, holder) AS (VALUES {string.Join(',', versions)})
            SELECT page, key, title, namespace, latest_revision, position
            FROM versions CROSS JOIN page_names ON feed = holder CROSS JOIN pages ON id = page
            WHERE until IS NULL OR until > version {(feeds.Count > 1 ? "ORDER BY page, position" : "")}
            """
        );
        PageName? best = null;
        while (query.Step())
        {
            PageName name = new(
                (int)query.Integer(0),
                query.Blob(1) is [(byte)'#', .. ReadOnlySpan<byte> digits]
                    ? long.Parse(digits, CultureInfo.InvariantCulture)
                    : null,
                query.Text(2),
                (int?)query.IntegerOrNull(3),
                query.Integer(4),
                feeds[(int)query.Integer(5)].IsLive
            );
            if (best is not null && best.Row != name.Row)
            {
                yield return best;
            }

            best = best?.Row == name.Row && name.Latest <= best.Latest ? best : name;
        }

        if (best is not null)
        {
            yield return best;
        }
    }
}
