namespace MbiSbm.Ingest;

/// <summary>The most edited pages of each month, from Wikimedia's analytics API.</summary>
internal static class TopEditedPages
{
    public static async Task<List<string>> ListAsync(
        PageChoice.TopEdited top,
        Source source,
        Endpoints endpoints,
        IFetcher fetcher,
        Action<string> warn
    )
    {
        string pageType = source.Namespaces is [0] ? "content" : "all-page-types";
        List<string> titles = [];
        foreach (string month in top.Months)
        {
            Uri url = new(
                $"{endpoints.Analytics.TrimEnd('/')}/edited-pages/top-by-edits/{source.Wiki.Project}/"
                    + $"{top.EditorType}/{pageType}/{month.Replace('-', '/')}/all-days"
            );
            string[] found = await fetcher.FetchAsync(new(url, Service.Wiki) { MayBeMissing = true }, Titles);
            if (found.Length == 0)
            {
                warn($"The analytics API has no top pages of {source.Wiki.Project} for {month}.");
            }

            titles.AddRange(found.Take(top.PerMonth));
        }

        return titles;
    }

    private static string[] Titles(Reply reply) =>
        reply.IsMissing
            ? []
            :
            [
                .. reply
                    .Json()
                    .GetProperty("items")
                    .Items()
                    .SelectMany(item => item.At("results").Items())
                    .SelectMany(result => result.At("top").Items())
                    .OrderBy(entry => entry.Integer("rank"))
                    .Select(entry => entry.Text("page_title"))
                    .OfType<string>(),
            ];
}
