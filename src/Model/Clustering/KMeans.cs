using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Lloyd's algorithm from greedy k-means++ seeds, with restarts. Large inputs are fitted on a sample.
/// </summary>
internal sealed class KMeans
{
    private readonly Points _points;
    private readonly float[][] _centres;
    private float[] _distances;
    private int[] _labels;

    private KMeans(Points points, float[][] centres)
    {
        _points = points;
        _centres = centres;
        _distances = new float[points.PaddedCount];
        _labels = new int[points.PaddedCount];
        Array.Fill(_distances, float.MaxValue);
    }

    /// <summary>A label for each point; -1 for the unknown ones.</summary>
    public static int[] Cluster(Points points, Problem problem, Effort effort)
    {
        int[] known = [.. Enumerable.Range(0, points.Count).Where(point => points.Known[point])];
        if (known.Length == 0)
        {
            return [.. points.Known.Select(_ => -1)];
        }

        int size = Math.Min(known.Length, effort.PointsPerCluster * problem.K);
        Random sampler = problem.RandomFor("k-means sample");
        for (int slot = 0; size < known.Length && slot < size; slot++)
        {
            int other = sampler.Next(slot, known.Length);
            (known[slot], known[other]) = (known[other], known[slot]);
        }

        Points sample = points.Subset(known[..size]);
        (float[][] Centres, double Cost)[] runs = problem.Work.Select(effort.Restarts, restart =>
            new KMeans(sample, new float[problem.K][]).Run(problem.RandomFor($"k-means {restart}"), effort.Tolerance)
        );
        KMeans whole = new(points, runs.MinBy(run => run.Cost).Centres);
        whole.Assign();
        return [.. points.Known.Select((isKnown, point) => isKnown ? whole._labels[point] : -1)];
    }

    private (float[][] Centres, double Cost) Run(Random random, double tolerance)
    {
        const int MostSteps = 300;
        double cost = Seed(random);
        for (int step = 0; step < MostSteps; step++)
        {
            double before = cost;
            MoveCentres();
            cost = Assign();
            if (before - cost <= tolerance * cost)
            {
                break;
            }
        }

        return (_centres, cost);
    }

    /// <summary>
    /// Draws candidates in proportion to squared distance, and keeps the one that lowers the cost most.
    /// </summary>
    private double Seed(Random random)
    {
        _centres[0] = _points.At(random.Next(_points.Count));
        _points.Claim(_centres[0], 0, _distances, _labels);
        double cost = Cost(_distances);
        float[] before = [.. _distances];
        int[] labelsBefore = [.. _labels];
        float[] trial = [.. _distances];
        int[] trialLabels = [.. _labels];
        for (int label = 1; label < _centres.Length; label++)
        {
            _distances.CopyTo(before, 0);
            _labels.CopyTo(labelsBefore, 0);
            double total = cost;
            for (int candidate = 0; candidate < 2 + (int)Math.Log(_centres.Length); candidate++)
            {
                float[] centre = _points.At(Draw(before, random.NextDouble() * total));
                before.CopyTo(trial, 0);
                labelsBefore.CopyTo(trialLabels, 0);
                _points.Claim(centre, label, trial, trialLabels);
                double trialCost = Cost(trial);
                if (candidate == 0 || trialCost < cost)
                {
                    cost = trialCost;
                    _centres[label] = centre;
                    (_distances, trial, _labels, trialLabels) = (trial, _distances, trialLabels, _labels);
                }
            }
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Draw(float[] weights, double target)
    {
        int point = 0;
        while (point < _points.Count - 1 && (target -= weights[point]) > 0)
        {
            point++;
        }

        return point;
    }

    private double Assign()
    {
        Array.Fill(_distances, float.MaxValue);
        for (int label = 0; label < _centres.Length; label++)
        {
            _points.Claim(_centres[label], label, _distances, _labels);
        }

        return Cost(_distances);
    }

    /// <summary>Moves each centre to the mean of its points. One without points stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveCentres()
    {
        float[][] axes = _points.Axes;
        int width = _points.Dimension + 1;
        double[] sums = new double[_centres.Length * width];
        for (int point = 0; point < _points.Count; point++)
        {
            Span<double> sum = sums.AsSpan(_labels[point] * width, width);
            sum[axes.Length]++;
            for (int axis = 0; axis < axes.Length; axis++)
            {
                sum[axis] += axes[axis][point];
            }
        }

        for (int label = 0; label < _centres.Length; label++)
        {
            double size = sums[(label * width) + axes.Length];
            for (int axis = 0; size > 0 && axis < axes.Length; axis++)
            {
                _centres[label][axis] = (float)(sums[(label * width) + axis] / size);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cost(float[] distances)
    {
        double cost = 0;
        foreach (float distance in distances.AsSpan(0, _points.Count))
        {
            cost += distance;
        }

        return cost;
    }

    /// <param name="Restarts">The number of seedings.</param>
    /// <param name="PointsPerCluster">The size of the sample, for each cluster.</param>
    /// <param name="Tolerance">The relative fall in cost below which a run stops.</param>
    internal sealed record Effort(int Restarts, int PointsPerCluster, double Tolerance)
    {
        /// <summary>For a clustering that is the answer.</summary>
        public static Effort Thorough { get; } = new(20, 5000, 1e-7);

        /// <summary>For a clustering that an iteration will improve.</summary>
        public static Effort Rough { get; } = new(8, 300, 1e-3);
    }
}
