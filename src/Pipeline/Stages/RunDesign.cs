using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;
using static System.FormattableString;

namespace MbiSbm.Pipeline;

/// <summary>Words a run's sources for the paragraph on its methods.</summary>
internal static class RunDesign
{
    public static Design Of(Manifest manifest, IngestSummary? summary)
    {
        AnalysisSettings analysis = manifest.Analysis;
        string made = analysis.Synthetic ? "synthetic " : "";
        Design design =
            new(analysis.Model.Options, manifest.Version.Split('+')[0], $"the {made}network {analysis.Name}");
        if (manifest.Ingested is not { } ingested || summary is null)
        {
            return design;
        }

        IEnumerable<string> wikis = ingested
            .Scope.Sources.Select(source => Host(source) is { } host && !analysis.Synthetic ? host : source.Wiki)
            .Distinct();
        string[] ways =
        [
            .. summary.Dumps?.Select(dump => $"the dump of {dump.Date}").Distinct() ?? [],
            .. ingested.Sources.Where(source => source.Live)
            .Select(source => $"the wiki on {source.ReadAt[..10]}")
            .Distinct(),
        ];
        string read = ways.Length > 0 ? string.Join(" and ", ways) : "saved files";
        return design with
        {
            Data = Invariant(
                $"{summary.Revisions:N0} {made}edits of {summary.Pages.Of("page")} on {string.Join(", ", wikis)}, "
            )
                + $"read from {read}",
            Users =
                (analysis.Graph.Editors == Editors.All ? "IP addresses and accounts" : "IP addresses")
                + (analysis.Graph.Bots == true ? ", with bots" : ", without bots")
                + (ingested.Geolocation is { } places ? $", and addresses were located with {places.Name}" : "")
                + (summary.Skipped.Keys.Any(IsExclusion) ? ", with some editors or pages excluded" : ""),
            Authors = IsOfWikimedia(manifest) ? "Wikimedia contributors" : null,
        };
    }

    public static bool IsOfWikimedia(Manifest manifest) =>
        !manifest.Analysis.Synthetic
        && manifest.Ingested?.Scope.Sources.Any(
            source => source.PageAddress is { } url && Wiki.IsOfWikimedia(new(url))
        ) == true;

    private static bool IsExclusion(string reason) => reason.EndsWith("excludes", StringComparison.Ordinal);

    private static string? Host(SourceScope source) =>
        Uri.TryCreate(source.PageAddress, UriKind.Absolute, out Uri? url) && !url.IsLoopback ? url.Host : null;
}
