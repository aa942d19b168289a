using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model;

/// <summary>
/// The rates ω as one side's kernel reads them: times the odds of each class of weight, and scaled so that none is
/// above 1. Products of them then only fall, and <see cref="SafeRun"/> says how far they can go before they underflow.
/// </summary>
internal sealed class RateTable<T>(int k, int classes) : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>No single edge can rule a community out by more than this factor.</summary>
    private const double Floor = 1e-7;

    /// <summary>The rows for each class.</summary>
    public int Stride { get; } = Math.Max(2, k);

    public LaneArray<T> Rows { get; } = new(classes * Math.Max(2, k));

    public bool IsGeneral { get; private set; }

    /// <summary>What the rates were divided by.</summary>
    public double Scale { get; private set; }

    /// <summary>How many edges' terms can be multiplied before a logarithm must be taken.</summary>
    public int SafeRun { get; private set; }

    /// <param name="rates">ω, with a row for each community of the side that reads the table.</param>
    /// <param name="odds">The odds of each class.</param>
    /// <param name="general">Whether ω is general. If not, it is the same everywhere off its diagonal.</param>
    public void Set(Matrix<double> rates, WeightOdds odds, bool general)
    {
        Scale = rates.Enumerate().Max() * odds.Within.Concat(odds.Between).Max();
        double least = Math.Max(Floor, rates.Enumerate().Min() * odds.Within.Concat(odds.Between).Min() / Scale);
        IsGeneral = general;
        SafeRun = (int)Math.Min(64, 36 / Math.Max(0.1, -Math.Log10(least)));
        for (int index = 0; index < classes; index++)
        {
            float Rate(int own, int other) =>
                (float)Math.Max(Floor, rates[own, other] * odds.Of(index, own == other) / Scale);

            float between = Rate(0, k - 1);
            for (int lane = 0; lane < T.Count; lane++)
            {
                // The padding lanes take a real rate, so that nothing is divided by zero.
                int own = Math.Min(lane, k - 1);
                for (int other = 0; general && other < k; other++)
                {
                    Rows[(index * Stride) + other][lane] = Rate(own, other);
                }

                if (!general)
                {
                    // The rate within is found by adding two rows, so it cannot be far below the rate between.
                    Rows[index * Stride][lane] = between;
                    Rows[(index * Stride) + 1][lane] = Math.Max(Rate(own, own), 1e-4f * between) - between;
                }
            }
        }
    }

    public void Dispose() => Rows.Dispose();
}
