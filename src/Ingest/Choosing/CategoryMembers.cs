namespace MbiSbm.Ingest;

/// <summary>Walks a category tree level by level. Each category is visited once, so cycles do no harm.</summary>
internal static class CategoryMembers
{
    private const int CategoryNamespace = 14;

    public static async Task<List<ChosenPage>> ListAsync(PageChoice.Category category, ActionApi api)
    {
        // The name may have a prefix in the wiki's own language, or none.
        string name = Titles.Normalise(category.Name, api.Wiki);
        bool prefixed =
            name.StartsWith("Category:", StringComparison.Ordinal)
            || (
                name.Contains(':')
                && (
                    await api.ListAsync([("titles", name)], reply =>
                        reply.At("query", "pages").Items().Select(page => page.Integer("ns"))
                    )
                ).Contains(CategoryNamespace)
            );
        List<string> level = [prefixed ? name : $"Category:{name}"];
        HashSet<string> seen = [.. level];
        List<ChosenPage> pages = [];
        for (int depth = 0; depth <= category.Depth && level.Count > 0; depth++)
        {
            List<ChosenPage> members = [];
            foreach (string title in level)
            {
                members.AddRange(
                    await api.ListAsync(
                        [
                            ("list", "categorymembers"),
                            ("cmtitle", title),
                            ("cmtype", "page|subcat"),
                            ("cmlimit", "max"),
                        ],
                        reply =>
                            reply
                                .At("query", "categorymembers")
                                .Items()
                                .Select(row => new ChosenPage(
                                    row.Integer("pageid"),
                                    row.Text("title") ?? throw new FormatException(),
                                    (int?)row.Integer("ns")
                                ))
                    )
                );
            }

            pages.AddRange(members.Where(member => member.Namespace != CategoryNamespace));
            level =
            [
                .. members
                    .Where(member => member.Namespace == CategoryNamespace)
                    .Select(member => member.Title)
                    .Where(seen.Add),
            ];
        }

        return pages;
    }
}
