using MbiSbm.Graph;

namespace MbiSbm.Analysis.Tests;

public sealed class KeptNumbersTests
{
    [Fact]
    public void Communities_keep_their_numbers_when_their_sizes_cross()
    {
        KeptNumbers numbers = new(
            new(
                [
                    ["a", "b", "gone"],
                    ["c"],
                ],
                [
                    [1, 1, 0],
                    [0],
                ]
            ),
            [
                ["a", "b", "new"],
                ["c"],
            ],
            [
                new(Side.Page, 0, 0),
                new(Side.Page, 1, 1),
                new(Side.Page, -1, 2),
                new(Side.Page, 2, -1),
                new(Side.User, 0, 0),
            ]
        );
        Assert.Equal(
            [1, 0, 2],
            numbers.OrderOf(
                [
                    [0, 0, 0],
                    [1],
                ],
                3
            )
        );
    }
}
