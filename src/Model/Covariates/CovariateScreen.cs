using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Decides which covariates take part. Any column with a few distinct values makes a mixture more likely than any
/// community does, so one that has nothing to do with the edges must be kept out, and one that is given twice must
/// count once.
/// </summary>
internal sealed class CovariateScreen(Problem problem)
{
    private const string Constant = "does not vary";

    private readonly Dictionary<(Side, string), string> _reasons = [];
    private readonly HashSet<ICovariate> _admitted = [];
    private List<(ICovariate Group, Relevance Relevance)>? _waiting;

    public bool Admits(ICovariate group) => _admitted.Contains(group);

    /// <summary>
    /// Admits the covariates that differ between the communities of an answer, which they had no part in, or that are
    /// alike among nodes with a common neighbour. Returns whether there were any.
    /// </summary>
    public bool Admit(int[][] labels, bool edgesShowNothing)
    {
        bool first = _waiting is null;
        _waiting ??= [.. Distinct().Select(group => (group, new Relevance(problem, group)))];
        bool[] relevant = problem.Work.Select(
            _waiting.Count,
            at =>
                _waiting[at].Relevance.DiffersBetween(labels) || (first && _waiting[at].Relevance.FollowsEdges())
        );

        // Where the edges show nothing they can vouch for nothing, and the covariates are all there is to go by.
        bool all = edgesShowNothing && !relevant.Contains(true);
        _admitted.UnionWith(_waiting.Where((_, at) => all || relevant[at]).Select(one => one.Group));
        return _waiting.RemoveAll(one => Admits(one.Group)) > 0;
    }

    /// <summary>The covariates that a problem was left without, and why.</summary>
    public IReadOnlyList<(Side Side, string Name, string Reason)> SetAside(Problem posed) =>
        [
            .. problem.Designs.SelectMany(design => design.Constants.Select(name => (design.Side, name, Constant))),
            .. problem.IdleDiscretes.Select(one =>
                (one.Side, one.Name, one.Varies ? "is not part of the paper's model" : Constant)
            ),
            .. problem
                .AllCovariates.Select(group => (group.Side, group.Name))
                .Except(posed.AllCovariates.Select(group => (group.Side, group.Name)))
                .Select(key => (key.Side, key.Name, _reasons.GetValueOrDefault(key, "shows no relation to the edges"))),
        ];

    private List<ICovariate> Distinct()
    {
        List<ICovariate> kept = [];
        foreach (ICovariate group in problem.AllCovariates)
        {
            if (kept.Find(earlier => group.Repeats(earlier, problem)) is { } original)
            {
                _reasons[(group.Side, group.Name)] = $"repeats {original.Name}";
            }
            else
            {
                kept.Add(group);
            }
        }

        return kept;
    }
}
