using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>One side's covariate term β, learned from sparse beliefs and worked out a node at a time.</summary>
internal sealed class CovariateField(Problem problem, Side side)
{
    private readonly CovariateDesign _design = problem.Designs[(int)side];
    private readonly Discrete[] _discretes = [.. problem.Discretes.Where(discrete => discrete.Side == side)];

    /// <summary>For each discrete covariate, log(W_kf / b_f) with a row for each level.</summary>
    private float[][] _logRatios = [];

    /// <summary>Those of the Gaussian covariates, with a row for each column of the design.</summary>
    public double[] Coefficients { get; set; } = [];

    public double LogPrior { get; private set; }

    public bool IsEmpty => _design.Width + _discretes.Length == 0;

    private int K => problem.K;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Knows(int node) => !IsEmpty && (_design.Row(node).ContainsAnyExcept(0) || HasCounts(node));

    /// <summary>Adds β_ik for every community.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int node, Span<double> field)
    {
        for (int column = 0; column < _design.Width; column++)
        {
            Rows.AddScaled(field, _design.Row(node)[column], Coefficients.AsSpan(column * K, K));
        }

        for (int index = 0; index < _discretes.Length; index++)
        {
            Adjacency rows = _discretes[index].Rows;
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                for (int community = 0; community < field.Length; community++)
                {
                    field[community] += rows.Weight(at) * _logRatios[index][(rows.Neighbours[at] * K) + community];
                }
            }
        }
    }

    /// <summary>Learns the discrete covariates, and returns the Gaussian ones' moments.</summary>
    /// <param name="beliefs">The side's beliefs.</param>
    /// <param name="shares">How their vague rests are spread.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Learn(SparseBelief[] beliefs, double[] shares)
    {
        double[] moments = new double[_design.Width * K];
        _logRatios = Array.ConvertAll(_discretes, one => new float[checked(one.Levels * K)]);
        for (int node = 0; !IsEmpty && node < beliefs.Length; node++)
        {
            SparseBelief belief = beliefs[node];
            for (int column = 0; column < _design.Width; column++)
            {
                Rows.AddScaled(moments.AsSpan(column * K, K), belief.Vague * _design.Row(node)[column], shares);
            }

            for (int slot = 0; slot < SparseBelief.Slots && belief.Shares[slot] > 0; slot++)
            {
                Count(node, belief.Communities[slot], belief.Shares[slot], moments);
            }
        }

        LogPrior = _discretes.Zip(_logRatios, (one, sums) => DiscreteModel.ToLogRatios(one, sums, K, K)).Sum();
        return moments;
    }

    private bool HasCounts(int node) => Array.Exists(_discretes, one => one.Rows.Degree(node) > 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int node, int community, float share, double[] moments)
    {
        for (int column = 0; column < _design.Width; column++)
        {
            moments[(column * K) + community] += share * _design.Row(node)[column];
        }

        for (int index = 0; index < _discretes.Length; index++)
        {
            Adjacency rows = _discretes[index].Rows;
            for (int at = rows.Offsets[node]; at < rows.Offsets[node + 1]; at++)
            {
                _logRatios[index][(rows.Neighbours[at] * K) + community] += share * (float)rows.Weight(at);
            }
        }
    }
}
