namespace MbiSbm.Graph.Tests;

public sealed class MatTests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Sparse_dense_and_cell_arrays_are_read(bool compressed)
    {
        var network = NetworkFile.Read(
            _files.Write("a.mat", Mat.Sample(compressed)),
            new() { Coordinates = CoordinateOrder.LatLon }
        );

        Assert.Equal([new(0, 0), new(0, 1), new(1, 1, 2), new(1, 2)], network.Edges);
        Assert.Equal(["1", "1", "2"], network.Users.Select(user => user.Label));
        Assert.Equal(new GeoPoint(20, 110), network.Users[1].Location);
        Assert.False(network.Pages.HasCovariates);
    }

    [Theory]
    [InlineData("wiki_TopArt.mat", "toparticles", CoordinateOrder.LatLon, 453, 2102, 6417)]
    [InlineData("wiki_cities.mat", "cities", CoordinateOrder.LonLat, 856, 3090, 8718)]
    public void The_authors_files_hold_the_networks_of_their_folders(
        string file,
        string folder,
        CoordinateOrder order,
        int pages,
        int users,
        int edges
    )
    {
        var mat = NetworkFile.Read(Parts.Data($"paper/{file}"), new() { Coordinates = order });
        var csv = NetworkFile.Read(Parts.Data($"paper/{folder}"));

        Assert.Equal((pages, users, edges), (mat.Pages.Count, mat.Users.Count, mat.EdgeCount));
        Assert.Equal(csv.Edges, mat.Edges);
        Assert.All(
            csv.Users.Zip(mat.Users),
            pair => Assert.Equal(pair.First.Location!.Value.Latitude, pair.Second.Location!.Value.Latitude, 1e-4)
        );
    }

    [Fact]
    public void A_sparse_x_holds_counts()
    {
        using TempFolder files = new();
        byte[] Sparse(string name) =>
            Mat.Array(name, 5, [2, 3], Mat.Whole(0, 0, 1, 1), Mat.Whole(0, 1, 3, 4), Mat.Doubles(1, 1, 2, 1));

        var network = NetworkFile.Read(
            files.Write(
                "a.mat",
                Mat.File(true, Sparse("A"), Mat.Array("X", 1, [1, 2], Sparse(""), Mat.Dense("", 0, 0)))
            )
        );

        Assert.Equal([new(1, "f2", 2), new FeatureCount(1, "f3")], network.Pages.Counts!.Of(1));
        Assert.False(network.Users.HasCovariates);
    }

    [Fact]
    public void Swapped_coordinates_name_the_key() =>
        Assert.Contains("`coordinates`", Error(Mat.Sample(true), CoordinateOrder.LonLat));

    [Fact]
    public void Version_7_3_says_how_to_save_it_again()
    {
        var file = Mat.File(false);
        file[125] = 2;
        Assert.Contains("-v7", Error(file));
    }

    [Fact]
    public void A_cut_file_is_an_error_or_ends_between_variables()
    {
        var file = Mat.Sample(true);
        Assert.All(Enumerable.Range(1, 30), cut => Assert.Contains("a.mat", Error(file[..^cut])));
    }

    [Fact]
    public void Sizes_that_the_data_does_not_back_are_refused()
    {
        Assert.Contains(
            "limit",
            Error(Mat.File(true, Mat.Array("A", 5, [int.MaxValue, 1], Mat.Whole(0), Mat.Whole(0, 1), Mat.Doubles(1))))
        );
        Assert.Contains("a.mat", Error(Mat.File(true, Mat.Dense("A", 40_000, 40_000, 1))));
        var nested = Enumerable
            .Range(0, 100)
            .Aggregate(Mat.Dense("", 0, 0), (inner, _) => Mat.Array("X", 1, [1, 1], inner));
        Assert.Contains("nested", Error(Mat.File(true, nested)));
    }

    private string Error(byte[] file, CoordinateOrder order = default) =>
        Assert
            .Throws<InvalidDataException>(() =>
                NetworkFile.Read(_files.Write("a.mat", file), new() { Coordinates = order })
            )
            .Message;
}
