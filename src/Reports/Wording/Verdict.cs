using MbiSbm.Analysis;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>Whether the communities are real. The terminal, the report and the methods all say it so.</summary>
/// <param name="Headline">In a few words.</param>
/// <param name="Reason">What that rests on.</param>
/// <param name="IsDoubt">Whether the communities should not be read as topics.</param>
public sealed record Verdict(string Headline, string Reason, bool IsDoubt)
{
    /// <summary>Null where one community was asked for.</summary>
    public static Verdict? Of(FitSummary fit, bool hasTimes) =>
        fit switch
        {
            { K: 1, KWasChosen: false } => null,
            { HasStructure: null } => new(
                "The communities were not tested against chance.",
                "This method makes no such test when their number is given.",
                IsDoubt: false
            ),
            { HasStructure: false } => new(
                "No community structure is detectable.",
                "How many edges each page and user has explains the network as well."
                    + (fit.K > 1 ? " The groups that were asked for are no better than chance." : ""),
                IsDoubt: true
            ),
            { Structure.BeyondTime: false } => new(
                "The communities show only the passing of time.",
                "Pages of one age share editors because editors come and go, and that explains them as well.",
                IsDoubt: true
            ),
            { Structure.TimeShare: double share } => new(
                "The communities are real.",
                Invariant($"They are beyond both chance and the passing of time, which accounts for {share:0%} of ")
                    + "their lead over chance.",
                IsDoubt: false
            ),
            _ => new(
                "The communities are beyond chance.",
                "Whether they show only the passing of time could not be tested, since "
                    + (hasTimes ? "they are too faint or the times too few." : "the edges have no times."),
                IsDoubt: false
            ),
        };

    public override string ToString() => $"{Headline} {Reason}";
}
