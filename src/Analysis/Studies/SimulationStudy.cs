using System.Globalization;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>The paper's synthetic experiments. A level is the expected average degree, λ.</summary>
internal sealed class SimulationStudy(StudySpec spec) : Study(spec)
{
    public const string Typical = "typical";

    /// <summary>The weight of the truth in the paper's "~rnd" start.</summary>
    private const double TruthWeight = 0.1;

    private static readonly double[] Degrees = [2, 3, 4, 6, 8, 10, 14, 20];

    private static readonly FitOptions Paper = new()
    {
        Method = Method.Variational,
        DegreeCorrection = false,
        FixedStartingParameters = true,
    };

    private static readonly FitOptions Perturbed = Paper with { StartingWeight = TruthWeight };

    private static readonly Dictionary<string, Design> Designs = new()
    {
        [Typical] = new([3.1], TypicalArms()),
        ["starts"] = new(Degrees, [.. StartArms(0), .. StartArms(10)]),
        [DegreeCorrection] = new(
            Degrees,
            [.. CorrectionArms("~rnd", Perturbed), .. CorrectionArms("rnd", Paper with { Start = Start.Random })]
        ),
        ["dimension"] = new(
            Degrees,
            [
                .. ((int[])[0, 1, 2, 4, 10]).Select(d => new Arm(
                    $"d={d}",
                    "both",
                    new() { MeanVariance = 2, PageDimension = d, UserDimension = d },
                    Perturbed
                )),
            ]
        ),
        ["variance"] = new(
            Degrees,
            [
                .. ((int[])[0, 1, 2, 10, 100, 1000]).Select(nu => new Arm(
                    $"nu={nu}",
                    "both",
                    new() { MeanVariance = nu },
                    Perturbed
                )),
            ]
        ),
    };

    private readonly Design _design = Designs.GetValueOrDefault(spec.Name)
        ?? throw new InvalidDataException(
            $"No simulation is named \"{spec.Name}\". There are: {string.Join(", ", Names)}."
        );

    public static IEnumerable<string> Names => Designs.Keys;

    protected override IReadOnlyList<double> DefaultLevels => _design.Levels;

    /// <summary>The first draw under the first method, to show what one fit looks like.</summary>
    public override FittedNetwork? Example(CancellationToken cancellation)
    {
        if (Spec.Name != Typical)
        {
            return null;
        }

        Arm arm = _design.Arms[0];
        Network network = Draw(arm.Network, Levels[0], 1);
        FitOptions options = Options(arm, network) with { Seed = SeedOf(Levels[0], 1) };
        return FittedNetwork.Of(network, BlockModel.Fit(network, options, cancellation), TimeSpan.Zero);
    }

    public override List<Replicate> Run(double level, int number, CancellationToken cancellation) =>
        [
            .. _design
                .Arms.GroupBy(arm => arm.Network)
                .SelectMany(arms =>
                {
                    Network network = Draw(arms.Key, level, number);
                    return arms.Select(arm =>
                        Attempt(
                            (arm.Method, arm.Covariates, level, number),
                            network,
                            Options(arm, network),
                            fit => AgainstLabels(network, fit),
                            cancellation
                        )
                    );
                }),
        ];

    private static FitOptions Options(Arm arm, Network network) =>
        arm.Fit with
        {
            K = arm.Network.K,
            StartingCommunity = arm.Fit.StartingWeight is null
                ? null
                : (side, node) => int.Parse(network.Nodes(side)[node].Label!, CultureInfo.InvariantCulture) - 1,
        };

    private static Arm[] TypicalArms()
    {
        SimulationOptions network = new() { K = 5 };
        return
        [
            new("variational from ~rnd", "both", network, Perturbed),
            new("published from ~rnd", "both", network, Perturbed with { Method = Method.Published }),
            new("bp", "both", network, new()),
            new("kmeans", "both", network, new() { Method = Method.Kmeans }),
            new("bisc", "none", network, new() { Method = Method.Bisc }),
        ];
    }

    private static Arm[] StartArms(int nu)
    {
        Arm With(string name, FitOptions fit) => new(name, $"nu={nu}", new() { MeanVariance = nu }, fit);
        return
        [
            With("bp", new()),
            With("variational from ~rnd", Perturbed),
            With("published from ~rnd", Perturbed with { Method = Method.Published }),
            With("variational from bisc", Paper with { Start = Start.Bisc }),
            With("variational from scp", Paper with { Start = Start.Scp }),
            With("bisc", new() { Method = Method.Bisc }),
            With("scp", new() { Method = Method.Scp }),
        ];
    }

    private static IEnumerable<Arm> CorrectionArms(string start, FitOptions fit) =>
        from covariates in (Covariates[])[Covariates.Both, Covariates.None]
        from corrected in (bool[])[true, false]
        select new Arm(
            $"{start}, {(corrected ? "DC" : "no DC")}",
            covariates.Name(),
            new() { MeanVariance = 2, ParetoShape = 2 },
            fit with { Covariates = covariates, DegreeCorrection = corrected }
        );

    private Network Draw(SimulationOptions design, double level, int number) =>
        Simulation.Draw(design with { AverageDegree = level, Seed = SeedOf(level, number) });

    private sealed record Design(double[] Levels, Arm[] Arms);

    private sealed record Arm(string Method, string Covariates, SimulationOptions Network, FitOptions Fit);
}
