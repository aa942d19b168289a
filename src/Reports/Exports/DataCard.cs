namespace MbiSbm.Reports;

/// <summary>The page that tells a bundle's reader what the data is, and what it is not.</summary>
public static class DataCard
{
    public static string Of(ReportContent content)
    {
        static string List(IEnumerable<string> items) =>
            string.Concat(items.Select(item => $"- {TableFiles.MarkdownText(item)}\n"));
        ResultTable[] tables =
        [
            DatasetTables.Dataset(content.Network!),
            DatasetTables.Funnel(content.Funnel),
            DatasetTables.Editors(content.Editors),
        ];
        return $"""
            # {TableFiles.MarkdownText(content.Title)}: data card

            A bipartite network of pages and the users who edited them, with its matched communities. `network/` holds
            the network, `fits/` and `studies/` the results, and `report/index.html` the report.
            `mbisbm verify` on this folder computes the results again from the network.

            {List([.. content.Notices, .. Findings.Of(content), .. content.Warnings])}
            ## Content

            {string.Join(
                '\n',
                tables.Where(table => table.Rows.Count > 0).Select(table =>
                    $"{table.Caption}\n\n{TableFiles.Markdown(table)}"
                )
            )}
            ## Origin

            {List(content.Provenance.Select(fact => $"{fact.Name}: {fact.Value}"))}
            ## Privacy and limits

            - Users built from edits are numbers, and the bundle holds no address or user name of theirs. That is not
              anonymity: the public histories of a user's pages can show who the user is.
            - A location is where a database puts an address today, which may not be where its user was.
            - Hours in `network/user_features.csv`, if it is there, show a user's time zone and daily habits.
            - An address may be many people, and a person many addresses.

            ## Credits

            {List(content.Credits.Append(Report.ModelCredit))}
            """;
    }
}
