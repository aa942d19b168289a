namespace MbiSbm.Ingest;

/// <summary>The most edited pages of each month, from Wikimedia's analytics API.</summary>
internal static class TopEditedPages
{
    /// <summary>The titles, and the months that the service has no data for.</summary>
    public static async Task<(List<string> Titles, List<string> Lacking)> ListAsync(
        PageChoice.TopEdited top,
        Source source,
        Endpoints endpoints,
        IFetcher fetcher
    )
    {
        string pageType = source.Namespaces is [0] ? "content" : "all-page-types";
        List<string> titles = [];
        List<string> lacking = [];
        foreach (string month in top.Months)
        {
            Uri url = new(
                $"{endpoints.Analytics.TrimEnd('/')}/edited-pages/top-by-edits/{source.Wiki.Project}/"
                    + $"{top.EditorType}/{pageType}/{month.Replace('-', '/')}/all-days"
            );
            string[] found = await fetcher.FetchAsync(new(url, Service.Wiki) { MayBeMissing = true }, Titles);
            if (found.Length == 0)
            {
                lacking.Add(month);
            }

            titles.AddRange(found.Take(top.PerMonth));
        }

        return (titles, lacking);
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
