namespace MbiSbm.Ingest;

/// <summary>The signs that a dataset is not what its maker meant it to be.</summary>
internal static class DatasetWarnings
{
    public static IEnumerable<string> Of(DatasetSummary dataset, IEnumerable<SourceScope> sources, FileNotes[] files)
    {
        foreach (string warning in files.SelectMany(file => file.Warnings).Distinct())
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

        foreach (SourceScope source in sources.Where(source => source.Places is not null))
        {
            if (!dataset.UsedPlaces.Contains(source.Places))
            {
                yield return $"No title in the coordinates of \"{source.Wiki}\" is one of its pages.";
            }
        }
    }
}
