using MbiSbm.Graph;

namespace MbiSbm.Pipeline;

/// <summary>Says when a filter takes most of a label, or of a network without labels.</summary>
internal static class FunnelWarnings
{
    /// <summary>The paper's steps are the last. These count from the end.</summary>
    public const int CoreStep = 4;
    private const int CountriesStep = 2;

    /// <summary>
    /// The core takes most of every real network, so there a label must keep less than this part of the rest's share.
    /// </summary>
    private const double UnevenCore = 0.1;

    public static IEnumerable<string> Of(EdgeFunnel funnel, string[] labels, GraphSettings settings)
    {
        for (int step = funnel.Steps.Count - CoreStep; step < funnel.Steps.Count; step++)
        {
            int left = funnel.Steps.Count - step;
            double kept = Share(funnel.Steps[step], funnel.Steps[step - 1]);
            string[] losses =
            [
                .. labels
                    .Select(
                        (label, at) =>
                            (Label: label, Now: funnel.ByLabel[step][at], Before: funnel.ByLabel[step - 1][at])
                    )
                    .Where(one => Share(one.Now, one.Before) < (left == CoreStep ? UnevenCore * kept : 0.5))
                    .Select(one => $"{one.Label} (keeps {Nodes(one.Now):N0} of {Nodes(one.Before):N0} nodes)"),
            ];
            string? what =
                losses.Length > 0
                    ? $"{(losses.Length > 1 ? "these labels" : "a label")}: {string.Join(", ", losses.Take(10))}"
                : left != CoreStep && kept < 0.5 ? $"the network, and keeps {kept:0%} of its nodes"
                : null;
            if (what is not null)
            {
                yield return $"The step \"{funnel.Steps[step].Step}\" takes most of {what}. {Remedy(left, settings)}";
            }
        }
    }

    private static int Nodes(FunnelStep step) => step.Pages + step.Users;

    private static double Share(FunnelStep now, FunnelStep before) =>
        Nodes(before) == 0 ? 1 : (double)Nodes(now) / Nodes(before);

    private static string Remedy(int step, GraphSettings settings) =>
        step == CoreStep ? "Add pages, widen [window], or lower [graph] core."
        : step == CountriesStep ? "Check [labels], and that [geolocation] knows the addresses."
        : settings.Components == KeptComponents.Giant
            ? "To keep parts that share no editor, set [graph] components = \"large\"."
        : "A component needs a twentieth of the largest's nodes, so add pages or widen [window].";
}
