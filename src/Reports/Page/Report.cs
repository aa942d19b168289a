namespace MbiSbm.Reports;

/// <summary>The report of a run, a fit or a study.</summary>
public static class Report
{
    public const string PageFile = "index.html";

    public const string ModelCredit =
        "The model: Razaee, Amini and Li, \"Matched bipartite block model with covariates\", JMLR 20(34), 2019.";

    public static void Write(ReportContent content, string folder, Typeface? typeface = null)
    {
        (Section lead, List<Section> sections) = Sections.Of(content);
        new HtmlPage("Matched communities", content.Title, lead, sections)
        {
            Files = content.Files,
            Provenance = content.Provenance,
            Listing = content.Listing,
            Credits = content.Credits,
        }.Write(folder, typeface ?? new(null, _ => { }));
    }
}
