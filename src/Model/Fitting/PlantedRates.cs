using System.Collections;

namespace MbiSbm.Model;

/// <summary>Planted rates as the rows of a table, each of which is made only when it is read.</summary>
internal sealed record PlantedRates(double[] Within, double Between) : IReadOnlyList<IReadOnlyList<double>>
{
    public int Count => Within.Length;

    public IReadOnlyList<double> this[int index]
    {
        get
        {
            double[] row = new double[Count];
            Array.Fill(row, Between);
            row[index] = Within[index];
            return row;
        }
    }

    public IEnumerator<IReadOnlyList<double>> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
