using System.Numerics;
using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Points to cluster, stored by coordinate so that a vector holds several points. Some may be unknown.
/// </summary>
internal sealed class Points(int count, int dimension)
{
    /// <summary>Arrays over the points are padded to a multiple of this, the widest vector.</summary>
    private const int Padding = 16;

    public int Count => count;

    public int Dimension => dimension;

    public int PaddedCount => (count + Padding - 1) / Padding * Padding;

    public float[][] Axes { get; } =
    [.. Enumerable.Range(0, dimension).Select(_ => new float[(count + Padding - 1) / Padding * Padding])];

    public bool[] Known { get; } = new bool[count];

    public void Set(int point, ReadOnlySpan<double> coordinates, double scale)
    {
        Known[point] = true;
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            Axes[axis][point] = (float)(coordinates[axis] * scale);
        }
    }

    public float[] At(int point) => Array.ConvertAll(Axes, axis => axis[point]);

    public Points Subset(int[] chosen)
    {
        Points subset = new(chosen.Length, dimension);
        Array.Fill(subset.Known, true);
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int point = 0; point < chosen.Length; point++)
            {
                subset.Axes[axis][point] = Axes[axis][chosen[point]];
            }
        }

        return subset;
    }

    /// <summary>
    /// Gives a centre's label to every point that is nearer to it than the squared distance on record.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Claim(float[] centre, int label, float[] distances, int[] labels)
    {
        float[][] axes = Axes;
        for (int point = 0; point < count; point += Vector<float>.Count)
        {
            Vector<float> distance = default;
            for (int axis = 0; axis < axes.Length; axis++)
            {
                Vector<float> offset = new Vector<float>(axes[axis], point) - new Vector<float>(centre[axis]);
                distance += offset * offset;
            }

            Vector<float> record = new(distances, point);
            Vector<int> nearer = Vector.LessThan(distance, record);
            Vector.ConditionalSelect(nearer, distance, record).CopyTo(distances, point);
            Vector
                .ConditionalSelect(nearer, new Vector<int>(label), new Vector<int>(labels, point))
                .CopyTo(labels, point);
        }
    }
}
