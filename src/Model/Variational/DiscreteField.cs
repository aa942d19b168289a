using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The discrete covariates as the mean field reads them.</summary>
internal sealed class DiscreteField(Problem problem, Memberships memberships)
{
    private readonly DiscreteModel?[] _models = Array.ConvertAll(
        Network.Sides,
        side => DiscreteModel.Of(problem, side, StrideOf(problem.K))
    );

    private int Stride => StrideOf(problem.K);

    /// <summary>Σ τβ, and the log of the prior.</summary>
    public double LogLikelihood()
    {
        double sum = 0;
        Span<double> field = stackalloc double[problem.K];
        foreach (Side side in Network.Sides.Where(side => _models[(int)side] is not null))
        {
            sum += _models[(int)side]!.LogPrior;
            for (int node = 0; node < problem.Count(side); node++)
            {
                field.Clear();
                Add(side, node, field);
                sum += Rows.Dot(field, memberships.Row(side, node));
            }
        }

        return sum;
    }

    public unsafe void Learn()
    {
        foreach (Side side in Network.Sides.Where(side => _models[(int)side] is not null))
        {
            float[] padded = new float[problem.Count(side) * Stride];
            for (int cell = 0; cell < memberships[side].Length; cell++)
            {
                padded[(cell / problem.K * Stride) + (cell % problem.K)] = (float)memberships[side][cell];
            }

            fixed (float* beliefs = padded)
            {
                _models[(int)side]!.Learn(beliefs);
            }
        }
    }

    public void Add(Side side, int node, Span<double> logits)
    {
        for (int k = 0; k < logits.Length && _models[(int)side] is { } model; k++)
        {
            logits[k] += model.Field[(node * Stride) + k];
        }
    }

    private static int StrideOf(int k) => (k + 3) / 4 * 4;
}
