using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The block model in which a page has one community, and a user has shares of all. The shares follow a Dirichlet law
/// with the concentration α around s, the communities' shares of all edges. A user's community is one more draw from
/// its shares, and its covariates and its pin tell of that draw. A sweep updates all pages at once, as
/// <see cref="SharesKernel"/> says. Without covariates, time and memory follow the edges and not K.
/// </summary>
internal sealed class SharesModel
{
    /// <summary>
    /// The sweeps where there are only edges. The search has placed the pages better than the model's fixed point
    /// would, at which large communities have drawn in the pages of faint ones.
    /// </summary>
    private const int SweepsOfEdges = 3;

    private const int MostSweeps = 60;

    /// <summary>The root mean square of the beliefs' movement at which they have settled.</summary>
    private const double Tolerance = 0.01;

    private readonly Problem _problem;
    private readonly SparseBelief[][] _beliefs;
    private readonly CovariateField[] _fields;
    private readonly CovariateModel _gaussians;
    private readonly double _concentration;
    private readonly double _ofSittings;
    private readonly double[] _strengths;

    /// <param name="problem">The problem.</param>
    /// <param name="labels">By side, the community that each node starts in, or -1.</param>
    /// <param name="concentration">α.</param>
    public SharesModel(Problem problem, int[][] labels, double concentration)
    {
        _problem = problem;
        _beliefs = Array.ConvertAll(labels, side => Array.ConvertAll(side, SparseBelief.Certain));
        _fields = Array.ConvertAll(Network.Sides, side => new CovariateField(problem, side));
        _gaussians = new(problem, 1);
        _concentration = concentration;
        Incidence all = problem.Edges.WithSittings;
        int users = problem.Count(Side.User);
        _ofSittings = all.Users.Count > users ? new Mixing(all, new(labels[0], K), users).Concentration : concentration;
        _strengths = problem.Edges.Pages.Strengths();
        Pins = problem.Pins;
    }

    /// <summary>By side, the community that each node is held in or -1; null if none is.</summary>
    public int[]?[] Pins { get; init; }

    /// <summary>For a lower level: the level above, within whose communities the nodes stay.</summary>
    public Parents? Parents { get; init; }

    /// <summary>Whether a page leaves the community that it starts in only on clear evidence.</summary>
    public bool Holds { get; init; }

    private int K => _problem.K;

    /// <summary>Whether nothing says where a node belongs.</summary>
    public bool IsVague(Side side, int node) => _beliefs[(int)side][node].Shares[0] == 0;

    public Estimate Run()
    {
        const string Task = "Sweeps over the pages";
        bool hasCovariates = _problem.AllCovariates.Any();
        bool hasOnlyEdges = !hasCovariates && Pins.All(side => side is null);
        SharesKernel kernel = new(_problem, _beliefs, _fields, Pins, Parents)
        {
            Focus = (float)(_concentration / _ofSittings),
            Homes = Holds ? [.. _beliefs[0].Select(own => own.Shares[0] > 0 ? own.Communities[0] : -1)] : null,
        };
        List<double> trace = [];
        SharesKernel.Sums pages = default;
        bool isSettled = false;
        while (trace.Count < MostSweeps && !isSettled)
        {
            _problem.Report(Task, trace.Count, MostSweeps);
            Learn(kernel);
            double users = hasCovariates ? kernel.UpdateUsers().Covariates : 0;
            pages = kernel.UpdatePages();
            double priors = _gaussians.Score() + _fields.Sum(one => one.LogPrior);
            trace.Add(pages.Evidence + pages.Covariates + users + priors);
            isSettled = Math.Sqrt(pages.Change / _strengths.Length) <= Tolerance;
            isSettled |= hasOnlyEdges && trace.Count == SweepsOfEdges;
        }

        _problem.Report(Task, MostSweeps, MostSweeps);
        kernel.UpdateUsers();
        SparseMemberships memberships = new(_beliefs, [kernel.Sizes, kernel.Sizes]);
        PlantedRates rates = PlantedCounts.Of(_problem, memberships.Hardened()).Relative();
        double[] shares = Array.ConvertAll(kernel.Priors, prior => prior / _concentration);
        return new(memberships)
        {
            Converged = isSettled,
            Trace = trace,
            Evidence = K == 1 ? 0 : pages.Evidence - Normaliser() - _problem.Penalty((2 * K) - 1),
            Concentration = _concentration,
            Parameters = new(Connectivity.Planted, rates, kernel.Sizes, shares, _gaussians.Parameters()),
        };
    }

    /// <summary>Half of Σ w log(1 + (W_u − w)/α), which the kernel leaves out. It takes w at its user's mean.</summary>
    private double Normaliser()
    {
        Adjacency users = _problem.Edges.WithSittings.Users;
        double Others(double all, int user) =>
            all * (1 - (1.0 / Math.Max(1, users.Degree(user))))
            / (user < _beliefs[1].Length ? _concentration : _ofSittings);
        return users.Strengths().Select((all, user) => all * double.LogP1(Others(all, user))).Sum() / 2;
    }

    /// <summary>The M step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(SharesKernel kernel)
    {
        double[] sizes = [.. Enumerable.Repeat(ModelParameters.PriorNodes, K)];
        double[] ends = [.. sizes];
        for (int page = 0; page < _strengths.Length; page++)
        {
            SparseBelief belief = _beliefs[0][page];
            for (int slot = 0; slot < SparseBelief.Slots; slot++)
            {
                sizes[belief.Communities[slot]] += belief.Shares[slot];
                ends[belief.Communities[slot]] += belief.Shares[slot] * _strengths[page];
            }
        }

        double pages = sizes.Sum();
        double edges = ends.Sum();
        kernel.Sizes = Array.ConvertAll(sizes, size => size / pages);
        kernel.Priors = Array.ConvertAll(ends, some => (float)(_concentration * some / edges));
        _gaussians.Update([.. _fields.Zip(_beliefs, (field, beliefs) => field.Learn(beliefs, kernel.Sizes))]);
        foreach (Side side in Network.Sides)
        {
            _fields[(int)side].Coefficients = _gaussians.Coefficients(side);
        }
    }
}
