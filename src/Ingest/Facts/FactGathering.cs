namespace MbiSbm.Ingest;

/// <summary>Stores what a source asks to know of its pages, and notes it in the source's scope.</summary>
internal static class FactGathering
{
    public static async Task<SourceScope> AddAsync(
        Source source,
        SourceScope scope,
        Dataset dataset,
        IngestContext context,
        Action<FailedPage> fail
    )
    {
        IEnumerable<DatasetPage> pages = dataset.Pages(_ => true).Where(page => ReferenceEquals(page.Source, scope));
        List<string> facts = [];
        if (source.PageTable is { } path)
        {
            PageFacts table = FactTable.Read(path, source, context.Warn);
            (int all, int joined) = pages.Aggregate(
                (0, 0),
                (sum, page) => (sum.Item1 + 1, sum.Item2 + (table.Of(page) is null ? 0 : 1))
            );
            if (2 * joined < all)
            {
                context.Warn($"{path} has the titles of only {joined:N0} of the {all:N0} pages of its source.");
            }

            facts.Add(table.Save(context.Store));
        }

        if (source.Features?.Contains(PageFeatures.Categories) == true)
        {
            PageCategories categories = new(source.Wiki, context);
            string[] names = [.. pages.Where(page => !page.IsPersonal).Select(PageFacts.NameOf)];
            try
            {
                await categories.FetchAsync(names);
            }
            catch (FetchException error)
            {
                fail(new(source.Wiki.Name, "(the categories)", error.Message));
            }

            facts.Add(categories.Of(names).Save(context.Store));
        }

        return scope with { Facts = facts, TitleWords = source.Features?.Contains(PageFeatures.TitleWords) == true };
    }
}
