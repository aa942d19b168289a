using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

[Trait("Checks", "Kernels")]
public sealed class SpectralTests
{
    [Fact]
    public void Stray_pairs_do_not_take_biscs_vectors()
    {
        var blocks =
            from page in Enumerable.Range(0, 40)
            from user in Enumerable.Range(0, 40)
            where page / 20 == user / 20 || page == 39 - user
            select (page, user);
        var network = Networks.Of(45, 45, blocks.Concat(Enumerable.Range(40, 5).Select(node => (node, node))));

        var pages = network.Partition(new() { K = 2, Method = Method.Bisc });

        Assert.Equal([.. Enumerable.Repeat(pages[0], 20), .. Enumerable.Repeat(1 - pages[0], 20)], pages[..40]);
    }

    [Theory]
    [InlineData("connected", 0)]
    [InlineData("connected", 1)]
    [InlineData("three copies", 0)]
    [InlineData("three copies", 0.5)]
    [InlineData("ring", 0)]
    [InlineData("more pages than users", 0)]
    public void The_sparse_svd_agrees_with_the_dense_one(string shape, double regularization)
    {
        const int K = 6;
        (int Page, int User)[] small = [.. Networks.Small().Edges.Select(edge => (edge.Page, edge.User))];
        var network = shape switch
        {
            "connected" => Networks.Of(30, 70, small),
            "three copies" => Networks.Of(
                91,
                212,
                from copy in (int[])[0, 1, 2]
                from edge in small
                select (edge.Page + (30 * copy), edge.User + (70 * copy))
            ),
            "ring" => Networks.Of(40, 40, Enumerable.Range(0, 80).Select(step => (step / 2, (step + 1) / 2 % 40))),
            _ => Networks.Of(70, 30, small.Select(edge => (edge.User, edge.Page))),
        };
        double Degree(Side side, int node) =>
            network.Degree(side, node) + (regularization * network.EdgeCount / network.Nodes(side).Count);
        var dense = Matrix<double>.Build.DenseOfIndexed(
            network.Pages.Count,
            network.Users.Count,
            network.Edges.Select(edge =>
                (edge.Page, edge.User, 1 / Math.Sqrt(Degree(Side.Page, edge.Page) * Degree(Side.User, edge.User)))
            )
        );

        TruncatedSvd svd = new(new(network, new(), K, default), regularization, new(1e-9, 5000));

        Matrix<double> Vectors(Side side) =>
            Matrix<double>.Build.Dense(network.Nodes(side).Count, K, (node, k) => svd.Row(side, node)[k]);
        var (u, v) = (Vectors(Side.Page), Vectors(Side.User));
        Assert.All(svd.Values.Zip(dense.Svd(false).S), pair => Assert.Equal(pair.Second, pair.First, 1e-8));

        // Vectors of a repeated value are not unique, so they are held to the equations that define them.
        Assert.Equal(0, ((dense * v) - (u * Matrix<double>.Build.Diagonal(svd.Values))).FrobeniusNorm(), 1e-7);
        Assert.All([u, v], vectors =>
            Assert.Equal(
                0,
                (vectors.TransposeThisAndMultiply(vectors) - Matrix<double>.Build.DenseIdentity(K)).FrobeniusNorm(),
                1e-7
            )
        );
    }
}
