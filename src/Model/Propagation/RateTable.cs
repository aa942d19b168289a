using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model;

/// <summary>
/// The rates ω as one side's kernel reads them: raised to each distinct edge weight, and scaled so that the largest is
/// 1. Products of them then only fall, and <see cref="SafeRun"/> says how far they can go before they underflow.
/// </summary>
internal sealed class RateTable<T>(int k, float[] weights) : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>No single edge can rule a community out by more than this factor.</summary>
    private const double Floor = 1e-7;

    /// <summary>The rows for each weight.</summary>
    public int Stride { get; } = Math.Max(2, k);

    public LaneArray<T> Rows { get; } = new(weights.Length * Math.Max(2, k));

    public bool IsGeneral { get; private set; }

    /// <summary>How many edges' terms can be multiplied before a logarithm must be taken.</summary>
    public int SafeRun { get; private set; }

    /// <param name="rates">ω, with a row for each community of the side that reads the table.</param>
    /// <param name="general">Whether ω is general. If not, its first row holds both rates.</param>
    public void Set(Matrix<double> rates, bool general)
    {
        double top = rates.Enumerate().Max();
        double least = Math.Max(Floor, Math.Pow(rates.Enumerate().Min() / top, weights[^1]));
        (IsGeneral, SafeRun) = (general, (int)Math.Min(64, 36 / Math.Max(0.1, -Math.Log10(least))));
        for (int index = 0; index < weights.Length; index++)
        {
            float Rate(int own, int other) => (float)Math.Max(Floor, Math.Pow(rates[own, other] / top, weights[index]));

            for (int other = 0; general && other < k; other++)
            {
                // The padding lanes take a real rate, so that nothing is divided by zero.
                for (int own = 0; own < T.Count; own++)
                {
                    Rows[(index * Stride) + other][own] = Rate(Math.Min(own, k - 1), other);
                }
            }

            if (!general)
            {
                // The rate within is found by adding two rows, so it cannot be far below the rate between.
                float between = Rate(0, k - 1);
                Rows[index * Stride].Fill(between);
                Rows[(index * Stride) + 1].Fill(Math.Max(Rate(0, 0), 1e-4f * between) - between);
            }
        }
    }

    public void Dispose() => Rows.Dispose();
}
