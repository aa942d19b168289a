using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>One side of a sparse run: its beliefs, and the parameters in the form that its kernels read.</summary>
internal sealed class SparseSide
{
    /// <summary>The most runs of nodes that are summed apart. No number of threads changes them.</summary>
    private const int MostParts = 32;

    private readonly Problem _problem;

    public SparseSide(Problem problem, SideLayout layout, SparseBelief[] messages)
    {
        _problem = problem;
        Layout = layout;
        Messages = messages;
        Beliefs = new SparseBelief[layout.Links.Count];
        Covariates = SparseCovariates.Of(problem, layout);
        int blocks = layout.Blocks.Length - 1;
        int parts = Math.Min(blocks, MostParts);
        int First(int part) => layout.Blocks[(int)((long)blocks * part / parts)];
        Kernels = [.. Enumerable.Range(0, parts).Select(part => new SparseKernel(this, First(part), First(part + 1)))];
        Other = this;
    }

    public int K => _problem.K;

    public SideLayout Layout { get; }

    public SparseSide Other { get; set; }

    public SparseKernel[] Kernels { get; }

    /// <summary>One for each edge, which both sides share: a node reads it, and writes its answer over it.</summary>
    public SparseBelief[] Messages { get; }

    public SparseBelief[] Beliefs { get; }

    public SparseCovariates? Covariates { get; }

    /// <summary>q: each community's share of this side's ends of edges. It is also a node's prior.</summary>
    public float[] Shares { get; private set; } = [];

    public float[] LogShares { get; private set; } = [];

    /// <summary>h_k = Σ_l ω_kl q′_l: the edges that the rates give a community, for each one that it has.</summary>
    public float[] Pulls { get; private set; } = [];

    public float[] LogPulls { get; private set; } = [];

    /// <summary>The rates for each class of weight.</summary>
    public EdgeRates[] Rates { get; set; } = [];

    /// <summary>A node's degree, or without degree correction the mean degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exposure(int node) =>
        _problem.Options.DegreeCorrection ? Layout.Links.Degree(node) : _problem.TotalWeight / Beliefs.Length;

    /// <summary>The kernels' sums, added in order.</summary>
    public double[] Sum(Func<SparseKernel, double[]> part)
    {
        double[] sums = new double[part(Kernels[0]).Length];
        foreach (SparseKernel kernel in Kernels)
        {
            Rows.AddScaled(sums, 1, part(kernel));
        }

        return sums;
    }

    /// <summary>
    /// Takes the shares from the kernels' beliefs, whose vague rests are spread as their named parts are.
    /// </summary>
    public void LearnShares()
    {
        double[] named = Sum(kernel => kernel.Exposures);
        double all = named.Sum() + (K * Propagator.PriorNodes);
        Shares = Array.ConvertAll(named, ends => (float)((ends + Propagator.PriorNodes) / all));
        LogShares = Array.ConvertAll(Shares, MathF.Log);
    }

    public void SetPulls(PlantedRates rates)
    {
        Pulls = [.. Other.Shares.Zip(rates.Within, (q, within) => (float)((within * q) + (rates.Between * (1 - q))))];
        LogPulls = Array.ConvertAll(Pulls, MathF.Log);
    }

    /// <param name="Between">ω_between, times the odds of the class.</param>
    /// <param name="Gains">What the rate within each community adds to that.</param>
    /// <param name="InnerShare">The chance that an edge between two vague ends lies within a community.</param>
    internal sealed record EdgeRates(float Between, float[] Gains, float InnerShare)
    {
        /// <summary>The term that a message gives every community that it does not name.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Floor(float vague) => vague + ((1 - vague) * Between);
    }
}
