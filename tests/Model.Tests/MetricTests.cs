using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model.Tests;

public sealed class MetricTests
{
    [Fact]
    public void Nmi_is_mutual_information_over_joint_entropy()
    {
        // In bits: H(X) = 1, H(Y) = 0.811278 and H(X, Y) = 1.5.
        var table = Contingency.Between(
            [
                [0, 0],
                [1, 1],
            ],
            [
                [0, 0],
                [0, 1],
            ]
        );
        Assert.Equal(0.311278 / 1.5, table.Nmi(), 1e-6);
        Assert.Equal(0.25, table.Misclassification());
    }

    [Fact]
    public void Sides_that_are_right_alone_but_matched_wrongly_score_nothing() =>
        Assert.Equal(
            0,
            Contingency
                .Between(
                    [
                        [0, 1],
                        [0, 1],
                    ],
                    [
                        [0, 1],
                        [1, 0],
                    ]
                )
                .Nmi(),
            1e-12
        );

    [Fact]
    public void Adjusted_mutual_information_is_scikit_learns()
    {
        int[] first = [.. Enumerable.Range(0, 200).Select(at => at % 7)];
        int[] second = [.. Enumerable.Range(0, 200).Select(at => at % 4 == 0 ? at * at / 3 % 5 : at % 7 / 2)];
        Assert.Equal(0.428752246, Contingency.Between([first], [second]).Ami(), 1e-8);
        Assert.Equal(0.298792458, Contingency.Between([[0, 0, 1, 1, 2, 2]], [[0, 0, 0, 1, 1, 1]]).Ami(), 1e-8);
    }

    [Fact]
    public void Nmi_is_symmetric_bounded_and_blind_to_names_and_order()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            Random random = new(seed);
            int[] Draw(int k) => [.. Enumerable.Range(0, 40).Select(_ => random.Next(k))];
            var (a, b) = (Draw(random.Next(1, 7)), Draw(random.Next(1, 7)));
            int[] names = [0, 1, 2, 3, 4, 5];
            random.Shuffle(names);
            int[] renamed = [.. b.Select(label => names[label])];
            var nmi = Contingency.Between([a], [b]).Nmi();

            Assert.InRange(nmi, 0, 1);
            Assert.Equal(nmi, Contingency.Between([b], [a]).Nmi(), 1e-12);
            Assert.Equal(
                nmi,
                Contingency
                    .Between(
                        [
                            [.. a.Reverse()],
                        ],
                        [
                            [.. renamed.Reverse()],
                        ]
                    )
                    .Nmi()
            );
            Assert.Equal(nmi, Contingency.Between([a, a], [b, b]).Nmi(), 1e-12);
            Assert.Equal(1, Contingency.Between([b], [renamed]).Nmi(), 1e-12);
            Assert.Equal(0, Contingency.Between([b], [renamed]).Misclassification());
        }
    }

    [Fact]
    public void The_assignment_is_the_best_of_all()
    {
        static double Best(Matrix<double> gains, int[] free) =>
            free.Select(column => gains[gains.RowCount - free.Length, column] + Best(gains, [.. free.Except([column])]))
                .DefaultIfEmpty()
                .Max();
        for (var seed = 0; seed < 500; seed++)
        {
            Random random = new(seed);
            var size = random.Next(1, 7);
            var gains = Matrix<double>.Build.Dense(size, size, (_, _) => random.Next(seed % 2 == 0 ? 3 : 1000));

            var match = Assignment.Best(gains);

            Assert.Equal(Enumerable.Range(0, size), match.Order());
            Assert.Equal(Best(gains, match), match.Select((column, row) => gains[row, column]).Sum());
        }
    }
}
