using MbiSbm.Input;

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

    /// <summary>Pages with ids come from a wiki's own records, where names that look alike are meant.</summary>
    public static IEnumerable<string> OfSpelling(Dataset dataset, Store store)
    {
        IEnumerable<DatasetPage> typed = dataset.Pages(_ => true).Where(one => one is { Id: null, IsPersonal: false });
        if (!typed.Any())
        {
            return [];
        }

        HashSet<int> rows = [.. dataset.Editors.Where(one => one.Kind == EditorKind.Registered).Select(one => one.Row)];
        IEnumerable<string> Accounts()
        {
            using Statement editors = new(store, "SELECT id, scope || ':' || name FROM editors");
            while (editors.Step())
            {
                if (rows.Contains((int)editors.Integer(0)))
                {
                    yield return editors.Text(1);
                }
            }
        }

        IEnumerable<string> titles = typed.Select(page => $"{page.Source.Wiki}:{page.Title}");
        string?[] warnings = [Spelling.LookAlikes("pages", titles), Spelling.LookAlikes("users", Accounts())];
        return warnings.OfType<string>();
    }
}
