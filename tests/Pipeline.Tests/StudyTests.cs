using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline.Tests;

public sealed class StudyTests : IDisposable
{
    private static readonly Network Network = Simulation.Draw(
        new()
        {
            Pages = 60,
            Users = 180,
            K = 3,
            AverageDegree = 5,
            MeanVariance = 0.5,
        }
    );
    private static readonly StudySpec Small = new("subsample", new() { K = 3 })
    {
        Levels = [0.5, 0.8],
        Replicates = 4,
        Methods = [Method.Bp, Method.Bisc],
    };

    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_draw_depends_on_its_name_alone_and_every_method_sees_it()
    {
        var all = Run(Small, "all", threads: 2);
        var part = Run(Small with { Levels = [0.8], Replicates = 2, Methods = [Method.Bisc] }, "part");

        Assert.Equal(all.Where(row => row is { Level: 0.8, Number: <= 2, Method: "bisc" }), part);
        Assert.Equal(8, all.Select(row => (row.Level, row.Number, row.Seed, row.AverageDegree)).Distinct().Count());
        Assert.Equal(8 * 5, all.Count);
    }

    [Fact]
    public void A_stopped_study_goes_on_where_it_was()
    {
        using CancellationTokenSource stop = new();
        StudyJournal journal = new(Study.Of(Small, Network, default), _files["journal"]);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            journal.Run((0, 1), 1, (done, _) => (done == 3 ? stop : null)?.Cancel(), stop.Token)
        );
        File.AppendAllText(_files["journal/0.jsonl"], "\n[{\"Method\":\"b");

        List<long> progress = [];
        journal.Run((0, 1), 1, (done, _) => progress.Add(done), default);

        Assert.Equal([4, 5, 6, 7, 8], progress);
        Assert.Equal(Run(Small, "clean"), journal.Replicates());
    }

    [Fact]
    public void Failed_fits_are_counted()
    {
        var spec = Small with { Levels = [0.02, 0.8] };
        var result = StudyFiles.Write(Study.Of(spec, Network, default), Run(spec, "journal"), _files.Root);

        Assert.Equal(
            [(4, true), (0, false)],
            result.Points.Take(2).Select(point => (point.Failed, point.Mean is null))
        );
        Assert.Equal(41, File.ReadAllLines(_files["replicates.csv"]).Length);
    }

    [Fact]
    public void The_summary_has_the_mean_and_quartiles()
    {
        List<Replicate> rows =
        [
            .. new[] { 0.1, 0.2, 0.4, 0.9 }.Select(
                (nmi, at) => new Replicate("bp", "none", 0.5, at, 1, 2 + at, nmi, 0, true, null)
            ),
        ];
        StudyFiles.Write(Study.Of(Small, Network, default), rows, _files.Root);
        Assert.Equal(
            "method,covariates,level,average_degree,mean,median,q25,q75,fits,failed\n"
                + "bp,none,0.5,3.5,0.4,0.3,0.175,0.525,4,0\n",
            _files.Read("summary.csv")
        );
    }

    [Fact]
    public void Without_labels_a_study_measures_agreement_and_noise_adds_its_degree()
    {
        static NodeSet Bare(NodeSet nodes) => new(nodes.Select(node => new Node(node.Id)));
        Network bare = new(Bare(Network.Pages), Bare(Network.Users), Network.Edges);
        var study = Study.Of(Small with { Name = "noise", Levels = [0, 4], Methods = [Method.Bp] }, bare, default);

        var (clean, noisy) = (study.Run(0, 1, default)[0], study.Run(4, 1, default)[0]);

        Assert.InRange(clean.Nmi!.Value, 0.95, 1);
        Assert.InRange(noisy.Nmi!.Value, 0, 0.9);
        Assert.Equal(4, noisy.AverageDegree - clean.AverageDegree, 0.4);
    }

    [Theory]
    [InlineData("subsample", 0.5, 0.87)]
    [InlineData("subsample", 0.3, 0.80)]
    [InlineData("noise", 5, 0.82)]
    public void On_cities_the_default_holds_up(string name, double level, double floor)
    {
        StudySpec spec = new(name, new() { K = 5, Covariates = Covariates.Users })
        {
            Levels = [level],
            Methods = [Method.Bp],
        };
        var study = Study.Of(spec, NetworkFile.Read(Parts.Data("paper/cities")), default);
        Assert.InRange(
            Enumerable.Range(1, 50).Average(number => study.Run(level, number, default)[0].Nmi!.Value),
            floor,
            1
        );
    }

    [Theory]
    [InlineData("starts", "bisc", "scp", "nu=0")]
    [InlineData("starts", "variational from bisc", "bisc", "nu=10")]
    [InlineData("dimension", "d=10", "d=0", "both")]
    [InlineData("variance", "nu=10", "nu=0", "both")]
    [InlineData("degree-correction", "~rnd, DC", "rnd, no DC", "both")]
    [InlineData("typical", "variational from ~rnd", "kmeans", "both")]
    public void Each_simulation_shows_its_effect(string name, string better, string worse, string covariates)
    {
        var rows = Study
            .Of(new(name, new()), null, default)
            .Run(10, 1, default)
            .Where(row => row.Covariates == covariates)
            .ToDictionary(row => row.Method, row => row.Nmi);
        Assert.True(rows[better] > rows[worse] + 0.1, $"{rows[better]} against {rows[worse]}");
    }

    private List<Replicate> Run(StudySpec spec, string folder, int threads = 1)
    {
        StudyJournal journal = new(Study.Of(spec, Network, default), _files[folder]);
        journal.Run((0, 1), threads, (_, _) => { }, default);
        return journal.Replicates();
    }
}
