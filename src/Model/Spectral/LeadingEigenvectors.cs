using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MbiSbm.Model;

/// <summary>
/// The largest eigenpairs of a symmetric operator with eigenvalues in [0, 1], by subspace iteration with a Chebyshev
/// filter. It moves a whole block of vectors, so it finds every copy of a repeated eigenvalue, which Lanczos does not;
/// a disconnected graph has one copy of 1 for each component.
/// </summary>
internal sealed class LeadingEigenvectors
{
    /// <summary>How far one filter may lift the top of the spectrum before the block loses digits.</summary>
    private const double MostAmplification = 1e5;

    private const int MostDegree = 16;

    private readonly Action<Panel, Panel> _apply;
    private readonly Panel _image;
    private Panel _spare;

    /// <param name="apply">Writes the operator times the first panel into the second.</param>
    /// <param name="size">The order of the operator.</param>
    /// <param name="count">The number of eigenpairs wanted.</param>
    /// <param name="accuracy">When to stop.</param>
    /// <param name="random">The source of the first block.</param>
    public LeadingEigenvectors(Action<Panel, Panel> apply, int size, int count, Accuracy accuracy, Random random)
    {
        int width = Width(size, count);
        _apply = apply;
        Vectors = new(size, width);
        _image = new(size, width);
        _spare = new(size, width);
        for (int row = 0; row < size; row++)
        {
            foreach (ref double value in Vectors.Row(row))
            {
                value = random.NextDouble() - 0.5;
            }
        }

        // A random block says nothing of the spectrum, so the first filter takes a guess.
        double cut = 0.3;
        for (int products = 0; products < accuracy.MostProducts && !Converged;)
        {
            products += Filter(cut, accuracy.MostProducts - products);
            Converged = Project(count) <= accuracy.Residual;
            cut = Math.Max(0.01, Math.Min(Values[^1], 0.98 * Values[count - 1]));
        }
    }

    /// <summary>The eigenvalues, falling. There are more than were asked for, and the further ones are rough.</summary>
    public double[] Values { get; private set; } = [];

    public Panel Vectors { get; private set; }

    public bool Converged { get; }

    /// <summary>The columns of the block: some beyond those wanted speed convergence.</summary>
    public static int Width(int size, int count) =>
        Math.Min(size, (count + 3 + Panel.Padding - 1) / Panel.Padding * Panel.Padding);

    private static Evd<double> Decompose(Matrix<double> matrix) =>
        ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric);

    /// <summary>Applies the Chebyshev polynomial that stays within ±1 on [0, cut] and grows fastest above it.</summary>
    private int Filter(double cut, int budget)
    {
        double growth = Math.Acosh((2 / cut) - 1);
        int degree = Math.Clamp((int)(Math.Acosh(MostAmplification) / growth), 1, Math.Min(MostDegree, budget));
        for (int order = 1; order <= degree; order++)
        {
            // T₁ = y T₀ and Tₙ₊₁ = 2y Tₙ − Tₙ₋₁, with y = 2B/cut − 1.
            _apply(Vectors, _image);
            double twice = order == 1 ? 1 : 2;
            _spare.Combine(order == 1 ? 0 : -1, twice * 2 / cut, _image, -twice, Vectors);
            (Vectors, _spare) = (_spare, Vectors);
        }

        return degree + 1;
    }

    /// <summary>Rayleigh–Ritz: the best eigenpairs within the block. Returns the largest wanted residual.</summary>
    private double Project(int count)
    {
        Vectors.Rotate(Whitening());
        _apply(Vectors, _image);

        // Whitening once leaves an error in proportion to the block's condition, so it is repeated in the small.
        Matrix<double> whitening = Whitening();
        Evd<double> ritz = Decompose(whitening.TransposeThisAndMultiply(Vectors.Gram(_image)) * whitening);
        Matrix<double> rotation =
            whitening * Matrix<double>.Build.DenseOfColumnVectors(ritz.EigenVectors.EnumerateColumns().Reverse());
        Values = [.. ritz.D.Diagonal().Reverse()];
        Vectors.Rotate(rotation);
        _image.Rotate(rotation);

        double[] squares = new double[count];
        for (int row = 0; row < Vectors.RowCount; row++)
        {
            Span<double> vector = Vectors.Row(row);
            Span<double> image = _image.Row(row);
            for (int column = 0; column < count; column++)
            {
                double residual = image[column] - (Values[column] * vector[column]);
                squares[column] += residual * residual;
            }
        }

        return Math.Sqrt(squares.Max());
    }

    /// <summary>The matrix that makes the block's columns orthonormal.</summary>
    private Matrix<double> Whitening()
    {
        Evd<double> gram = Decompose(Vectors.Gram(Vectors));
        Vector<double> values = gram.D.Diagonal();
        double floor = 1e-15 * values.Maximum();
        return gram.EigenVectors.MapIndexed((_, column, x) => x / Math.Sqrt(Math.Max(values[column], floor)));
    }

    /// <param name="Residual">The largest ‖Bv − λv‖ that counts as converged.</param>
    /// <param name="MostProducts">The most products with the operator.</param>
    internal sealed record Accuracy(double Residual, int MostProducts);
}
