using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>How a result was made, as far as the result itself does not say.</summary>
/// <param name="Options">What the fit was asked.</param>
/// <param name="Version">That of mbisbm.</param>
/// <param name="Data">What was read, as a phrase such as "the edit histories of en".</param>
public sealed record Design(FitOptions Options, string Version, string Data)
{
    /// <summary>Who counted as a user, as a phrase.</summary>
    public string? Users { get; init; }

    /// <summary>Whom the data is by, if that is known.</summary>
    public string? Authors { get; init; }
}

/// <summary>A paragraph for a paper's methods, and the references that it cites.</summary>
internal static class Methods
{
    /// <summary>The year of this version, as in CITATION.cff.</summary>
    private const int Released = 2026;

    public static Section Of(ReportContent content, FittedNetwork fitted, Design design)
    {
        string?[] sentences =
        [
            $"We analysed {design.Data}"
                + (content.Dates is (string first, string last) ? $", with edits from {first} to {last}." : "."),
            design.Users is null
                ? null
                : $"A page and a user were joined if the user edited the page; the users were {design.Users}.",
            Filters(content.Funnel, fitted.Network),
            Model(fitted.Summary, design, fitted.Network),
            Outcome(fitted.Summary),
            content.Verdict?.ToString(),
            FilterSection.Finding(content),
            content.Slices is { Periods: { } periods }
                ? $"We also cut the window into {periods.Count.Of("slice")}, and tested in which of them the window's "
                    + "communities, or parts of them, were absent, apart or one."
                : null,
            Invariant($"All results were computed with mbisbm {design.Version} and the seed {design.Options.Seed}."),
        ];
        string[] doubts = [.. content.Notices.Concat(content.Warnings).Select(doubt => $"\n- {doubt}")];
        string warnings = doubts.Length > 0 ? $"\n\nThe analysis came with these warnings:{string.Concat(doubts)}" : "";
        return Section.Of("Methods and references", [], []) with
        {
            Listings =
            [
                new("methods.txt", string.Join(' ', sentences.OfType<string>()) + warnings),
                new("references.bib", References(content, design)),
            ],
        };
    }

    /// <summary>A method's name with what it stands for.</summary>
    public static string InFull(string method) =>
        method switch
        {
            "bp" => "bp (belief propagation)",
            "bisc" => "bisc (bipartite spectral clustering)",
            "scp" => "scp (spectral clustering, blind to sides)",
            "published" => "published (the paper's algorithm)",
            "kmeans" => "kmeans (covariates alone)",
            "modularity" => "modularity (Leiden)",
            _ => method,
        };

    private static string Filters(IReadOnlyList<FunnelStep> funnel, Network network)
    {
        static string Size(int pages, int users, int edges) =>
            Invariant($"{pages.Of("page")}, {users.Of("user")} and {edges.Of("edge")}");
        string[] steps =
        [
            .. funnel
                .Zip(funnel.Skip(1))
                .Where(pair => pair.Second.Edges < pair.First.Edges)
                .Select(
                    pair =>
                        $"\"{pair.Second.Step}\" left {Size(pair.Second.Pages, pair.Second.Users, pair.Second.Edges)}"
                ),
        ];
        return steps.Length == 0
            ? $"The network had {Size(network.Pages.Count, network.Users.Count, network.EdgeCount)}."
            : $"This gave {Size(funnel[0].Pages, funnel[0].Users, funnel[0].Edges)}, of which the filter "
                + $"{string.Join(", and then ", steps)}.";
    }

    private static string Model(FitSummary fit, Design design, Network network)
    {
        string model =
            $"the {(design.Options.DegreeCorrection ? "degree-corrected " : "")}matched bipartite block model";
        string method = fit.Method switch
        {
            Method.Bp =>
                "grouped the pages by the modularity of their shared editors, with the Leiden method (Traag, Waltman "
                    + $"and van Eck 2019), and then fitted {model} (Razaee, Amini and Li 2019)"
                    + (fit.Concentration is null ? " by belief propagation" : ", extended so that a user has shares"),
            Method.Modularity => "maximised modularity with the Leiden method (Traag, Waltman and van Eck 2019)",
            Method.Variational or Method.Published =>
                $"fitted {model} (Razaee, Amini and Li 2019) by variational inference",
            Method.Kmeans => "clustered the nodes by k-means",
            _ => $"clustered the nodes by the spectral method {fit.Method.Name()} (Razaee, Amini and Li 2019)",
        };
        string covariates = (fit.CovariatesUsed ?? fit.Covariates) switch
        {
            Covariates.None => "no covariates",
            Covariates.Both => "the covariates of both sides",
            Covariates side => $"the covariates of the {side.Name()}",
        };
        bool isWeighted = design.Options.Weighted && network.Links(Side.Page).Weights is not null;
        string edges =
            design.Options.Weighted && network.Timing is not null && fit.Method == Method.Bp
                ? "edges weighted by their days, ties between pages that were edited in one sitting,"
                : $"{(isWeighted ? "weighted" : "unweighted")} edges";
        return $"We {method}, with {edges} and {covariates}"
            + (fit.PinnedNodes > 0 ? Invariant($", holding {fit.PinnedNodes.Of("node")} at known labels.") : ".");
    }

    private static string Outcome(FitSummary fit) =>
        Invariant(
            $"The number of communities, {fit.K}, was {(fit.KWasChosen ? "chosen from the data" : "fixed beforehand")}."
        )
        + fit.Structure switch
        {
            { ByModel: true } => " Their evidence was compared with what the degrees alone could account for.",
            { Shuffled.Count: > 0 and int count } tested =>
                $" The same search was run on {count.Of("degree-preserving shuffle")}"
                    + (
                        tested.ShuffledInTime is { } inTime
                            ? Invariant($", and on {inTime.Count} that also kept each period's pages and editors.")
                            : "."
                    ),
            _ => "",
        }
        + (
            fit.Refits is { } refits
                ? Invariant($" Stability was measured in {refits} refits, each on 80% of the edges.")
                : ""
        );

    private static string References(ReportContent content, Design design)
    {
        string year = content.Dates is (_, string last) ? last[..4] : "n.d.";
        string authors = $"{{{design.Authors ?? "The contributors to the data"}}}";
        IEnumerable<string> origins = content
            .Provenance.Where(fact => fact.Name is "Wiki" or "Dump" or "Input" or "Window")
            .Select(fact => $"{fact.Name}: {fact.Value}");
        return $$$"""
            @article{razaee2019matched,
              author = {Razaee, Zahra S. and Amini, Arash A. and Li, Jingyi Jessica},
              title = {Matched Bipartite Block Model with Covariates},
              journal = {Journal of Machine Learning Research},
              volume = {20},
              number = {34},
              pages = {1--44},
              year = {2019}
            }

            @article{traag2019leiden,
              author = {Traag, V. A. and Waltman, L. and van Eck, N. J.},
              title = {From {Louvain} to {Leiden}: guaranteeing well-connected communities},
              journal = {Scientific Reports},
              volume = {9},
              pages = {5233},
              year = {2019}
            }

            @misc{data,
              author = {{{{authors}}}},
              title = {{{{{Text(char.ToUpperInvariant(design.Data[0]) + design.Data[1..])}}}}},
              year = {{{{year}}}},
              note = {{{{Text(string.Join("; ", origins))}}}}
            }

            @misc{mbisbm,
              author = {{The mbisbm contributors}},
              title = {{mbisbm}: matched communities of pages and their editors},
              year = {{{{Released}}}},
              note = {Version {{{design.Version}}}}
            }
            """;
    }

    /// <summary>BibTeX counts a brace even after a backslash.</summary>
    private static string Text(string text) => TableFiles.LatexText(text.Replace('{', '(').Replace('}', ')'));
}
