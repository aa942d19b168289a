using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Makes starts of labels. None of them sees a true label.</summary>
internal static class Starts
{
    public static bool IsAsked(Problem problem) =>
        problem.Options.StartingCommunity is not null
        || problem.Options.Start != Start.Auto
        || problem.Conventions.Start != Start.Auto;

    /// <summary>The one start that a problem's options ask for, or null if they leave it to the search.</summary>
    public static StartingPoint? Asked(Problem problem)
    {
        FitOptions options = problem.Options;
        Start start = options.Start == Start.Auto ? problem.Conventions.Start : options.Start;
        return (options.StartingCommunity, start) switch
        {
            ({ } given, _) when options.StartingWeight is { } weight =>
                StartingPoint.Perturbed("perturbed truth", problem, given, weight),
            ({ } given, _) => From("given", problem, Given(problem, given)),
            (_, Start.Random) => StartingPoint.Perturbed("random", problem, (_, _) => 0, 0),
            (_, Start.Scp) => From("scp", problem, SpectralClustering.Symmetric(problem)) with { IsVague = true },
            (_, Start.Bisc) => From("bisc", problem, SpectralClustering.Bipartite(problem, 0)),
            _ => null,
        };
    }

    /// <summary>The clusters of each side's covariates, handed to the other side by majority.</summary>
    public static StartingPoint[] OfCovariates(Problem problem)
    {
        Side[] sides = [.. Network.Sides.Where(side => problem.Designs[(int)side].Width > 0)];
        StartingPoint[] gaussian = problem.Work.Select(sides.Length, at => From(
            sides[at] == Side.Page ? "page covariates" : "user covariates",
            problem,
            CovariateClustering.OfSide(problem, sides[at], KMeans.Effort.Rough)
        ));
        return [.. gaussian, .. DiscreteStarts.For(problem).Select(start => From(start.Name, problem, start.Labels))];
    }

    public static StartingPoint From(string name, Problem problem, int[][] labels) =>
        problem.Conventions.SoftensStarts
            ? StartingPoint.Softened(name, problem, AlignToPins(problem, labels))
            : StartingPoint.Certain(name, AlignToPins(problem, labels));

    /// <summary>Renames clusters so that they agree with the pinned nodes as far as they can.</summary>
    public static int[][] AlignToPins(Problem problem, int[][] labels)
    {
        if (problem.Options.Pins.Count == 0)
        {
            return labels;
        }

        Contingency overlap = new();
        foreach (Pin pin in problem.Options.Pins.Where(pin => labels[(int)pin.Side][pin.Node] >= 0))
        {
            overlap.Add(problem.Pin(pin.Side, pin.Node), labels[(int)pin.Side][pin.Node]);
        }

        int[] matched = overlap.Total > 0 ? overlap.BestMatch() : [];
        Queue<int> unused = new(Enumerable.Range(0, problem.K).Except(matched));
        int[] names = new int[problem.K];
        for (int label = 0; label < names.Length; label++)
        {
            names[label] = label < matched.Length && matched[label] >= 0 ? matched[label] : unused.Dequeue();
        }

        return Array.ConvertAll(labels, side => Array.ConvertAll(side, label => label < 0 ? label : names[label]));
    }

    public static int[][] Given(Problem problem, Func<Side, int, int> community) =>
        Array.ConvertAll(Network.Sides, side =>
            Enumerable
                .Range(0, problem.Count(side))
                .Select(node =>
                    community(side, node) is int label && label >= -1 && label < problem.K
                        ? label
                        : throw new ArgumentOutOfRangeException(
                            nameof(community),
                            "A starting community must be below K."
                        )
                )
                .ToArray()
        );
}
