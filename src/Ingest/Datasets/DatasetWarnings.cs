namespace MbiSbm.Ingest;

/// <summary>The signs that a dataset is not what its maker meant it to be.</summary>
internal static class DatasetWarnings
{
    public static IEnumerable<string> Of(Dataset dataset, IEnumerable<SourceScope> sources, FileNotes[] files)
    {
        foreach (string warning in files.SelectMany(file => file.Warnings))
        {
            yield return warning;
        }

        int cut = files
            .SelectMany(file => file.Ended)
            .GroupBy(page => page.Key)
            .Count(replies => !replies.Any(page => page.Value));
        if (cut > 0)
        {
            yield return $"The saved replies of {cut} of the pages end in \"continue\", so their histories are cut. "
                + "Fetch and add the replies that follow.";
        }

        int prefixed = dataset.Pages.Count(page =>
            page.Source.Namespaces is [0] && (page.IsPersonal || Titles.HasPrefix(page.Title))
        );
        if (prefixed > 0)
        {
            yield return $"Pages such as \"Talk:\" and \"User:\" are kept as articles, at least {prefixed} of them, "
                + "since their tables have no namespace column.";
        }

        foreach (SourceScope source in sources.Where(source => source.Places is not null))
        {
            if (!dataset.Pages.Exists(page => page.Source.Places == source.Places && page.Place is not null))
            {
                yield return $"No title in the coordinates of \"{source.Wiki}\" is one of its pages.";
            }
        }
    }
}
