using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// One side's covariates in a sparse run. A sweep weighs them for a node's candidates only. So that they can still
/// place a node, the community that they favour is always a candidate. Finding it takes all K, and is done only in
/// the sweeps 1, 2, 4, 8 and so on.
/// </summary>
internal sealed class SparseCovariates(Problem problem, SideLayout layout, Discrete[] discretes)
{
    private readonly CovariateDesign _design = problem.Designs[(int)layout.Side];
    private readonly int[] _favourites = new int[layout.Links.Count];

    /// <summary>log Σ q_k exp β_ik over all communities but the favourite, less the favourite's β.</summary>
    private readonly float[] _rests = new float[layout.Links.Count];

    /// <summary>For each discrete covariate, log(W_kf / b_f) with a row for each level.</summary>
    private readonly float[][] _logRatios = [.. discretes.Select(one => new float[checked(one.Levels * problem.K)])];

    /// <summary>Those of the Gaussian covariates, with a row for each column of the design.</summary>
    public double[] Coefficients { get; set; } = [];

    public double LogPrior { get; private set; }

    /// <summary>Null for a side without covariates.</summary>
    public static SparseCovariates? Of(Problem problem, SideLayout layout)
    {
        Discrete[] own = [.. problem.Discretes.Where(discrete => discrete.Side == layout.Side)];
        return own.Length + problem.Designs[(int)layout.Side].Width > 0 ? new(problem, layout, own) : null;
    }

    public int Favourite(int node) => _favourites[node];

    /// <summary>The logarithm of the weight that all communities but the favourite have without the edges.</summary>
    public double LogRest(int node) => Field(node, _favourites[node]) + _rests[node];

    /// <summary>β_ik.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Field(int node, int community)
    {
        double field = 0;
        for (int column = 0; column < _design.Width; column++)
        {
            field += _design.Row(node)[column] * Coefficients[(column * problem.K) + community];
        }

        for (int index = 0; index < discretes.Length; index++)
        {
            Adjacency rows = discretes[index].Rows;
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                field += rows.Weight(at) * _logRatios[index][(rows.Neighbours[at] * problem.K) + community];
            }
        }

        return field;
    }

    /// <summary>Finds each node's favourite, and returns Σ log Z_i as if the nodes had no edges.</summary>
    public double Survey(float[] logShares) =>
        problem.Work.Select(layout.Blocks.Length - 1, block => Survey(block, logShares)).Sum();

    /// <summary>Learns the discrete covariates from the named shares, and returns the Gaussian ones' moments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Learn(SparseBelief[] beliefs)
    {
        double[] moments = new double[_design.Width * problem.K];
        foreach (float[] table in _logRatios)
        {
            Array.Clear(table);
        }

        for (int node = 0; node < beliefs.Length; node++)
        {
            SparseBelief belief = beliefs[node];
            for (int slot = 0; slot < SparseBelief.Slots; slot++)
            {
                if (belief.Shares[slot] > 0)
                {
                    Add(node, belief.Communities[slot], belief.Shares[slot] / (1 - belief.Vague), moments);
                }
            }

            if (belief.Shares[0] == 0)
            {
                // The variances take every node to be somewhere.
                Add(node, _favourites[node], 1, moments);
            }
        }

        int k = problem.K;
        LogPrior = discretes.Zip(_logRatios, (one, sums) => DiscreteModel.ToLogRatios(one, sums, k, k)).Sum();
        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int node, int community, float share, double[] moments)
    {
        for (int column = 0; column < _design.Width; column++)
        {
            moments[(column * problem.K) + community] += share * _design.Row(node)[column];
        }

        for (int index = 0; index < discretes.Length; index++)
        {
            Adjacency rows = discretes[index].Rows;
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                _logRatios[index][(rows.Neighbours[at] * problem.K) + community] += share * (float)rows.Weight(at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Survey(int block, float[] logShares)
    {
        double score = 0;
        double[] fields = new double[problem.K];
        for (int node = layout.Blocks[block]; node < layout.Blocks[block + 1]; node++)
        {
            for (int community = 0; community < fields.Length; community++)
            {
                fields[community] = logShares[community] + Field(node, community);
            }

            int favourite = _favourites[node] = Rows.IndexOfLargest<double>(fields);
            double rest = 1e-20;
            for (int community = 0; community < fields.Length; community++)
            {
                double below = community == favourite ? double.NegativeInfinity : fields[community] - fields[favourite];
                rest += below > -30 ? MathF.Exp((float)below) : 0;
            }

            _rests[node] = (float)Math.Log(rest) + logShares[favourite];
            score += layout.Pins?[node] is >= 0 and int pin ? fields[pin] : fields[favourite] + Math.Log(1 + rest);
        }

        return score;
    }
}
