using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>Subsampling or noise on a given network.</summary>
internal sealed class NetworkStudy : Study
{
    private readonly Network _network;
    private readonly List<FitOptions> _arms;

    /// <summary>Without labels, each method is held to its own fit of the whole network.</summary>
    private readonly Lazy<Fit>[] _whole;

    public NetworkStudy(StudySpec spec, Network network, CancellationToken cancellation)
        : base(spec)
    {
        _network = network;
        _arms = MethodGrid.Of(network, spec.Model, spec.Methods, spec.Model.Covariates);
        _whole = [.. _arms.Select(arm => new Lazy<Fit>(() => BlockModel.Fit(network, arm, cancellation)))];
        foreach (FitOptions arm in _arms)
        {
            BlockModel.Check(network, arm);
        }

        double most = IsSubsample
            ? 1
            : Math.Min(1000, (double)network.Pages.Count * network.Users.Count / network.NodeCount);
        if (_arms.Count == 0 || Levels.Any(level => !(level >= 0 && level <= most) || (IsSubsample && level == 0)))
        {
            throw new InvalidDataException(
                _arms.Count == 0 ? "The method kmeans needs covariates, and this study has none."
                : IsSubsample ? "A level of subsampling is the share kept, above 0 and at most 1."
                : $"A level of noise is the average degree added, from 0 to {Math.Floor(most)} on this network."
            );
        }
    }

    public override bool HasLabels => _network.HasLabels;

    protected override IReadOnlyList<double> DefaultLevels =>
        IsSubsample ? [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95] : [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    private bool IsSubsample => Spec.Name == StudySpec.Subsample;

    public override List<Replicate> Run(double level, int number, CancellationToken cancellation)
    {
        Random random = new(SeedOf(level, number));
        int[][] kept = Array.ConvertAll(Network.Sides, side =>
            Sample(_network.Nodes(side).Count, IsSubsample ? level : 1, random)
        );
        Network draw = IsSubsample ? _network.Induced(kept[0], kept[1]) : WithNoise(level, random);
        Pin[] pins =
        [
            .. Spec
                .Model.Pins.Select(pin => pin with { Node = Array.BinarySearch(kept[(int)pin.Side], pin.Node) })
                .Where(pin => pin.Node >= 0),
        ];
        return
        [
            .. _arms.Select(
                (arm, index) =>
                    Attempt(
                        (arm.Method.Name(), arm.Covariates!.Value.Name(), level, number),
                        draw,
                        arm with { Pins = pins },
                        fit =>
                            _network.HasLabels ? AgainstLabels(draw, fit) : Agreement(_whole[index].Value, fit, kept),
                        cancellation
                    )
            ),
        ];
    }

    private static int[] Sample(int count, double share, Random random)
    {
        int[] nodes = [.. Enumerable.Range(0, count)];
        random.Shuffle(nodes);
        return [.. nodes.Take((int)Math.Round(share * count)).Order()];
    }

    private static (double, double) Agreement(Fit whole, Fit fit, int[][] kept)
    {
        Contingency table = new();
        foreach (Side side in Network.Sides)
        {
            foreach ((int node, int origin) in kept[(int)side].Index())
            {
                table.Add(whole.Community(side, origin), fit.Community(side, node));
            }
        }

        return (table.Nmi(), table.Misclassification());
    }

    /// <summary>Adds degree·(N₁+N₂)/2 edges. One that falls on an existing edge adds to its weight.</summary>
    private Network WithNoise(double degree, Random random) =>
        new Network(
            _network.Pages,
            _network.Users,
            _network.Edges.Concat(
                Enumerable
                    .Range(0, (int)Math.Round(degree * _network.NodeCount / 2))
                    .Select(_ => new Edge(random.Next(_network.Pages.Count), random.Next(_network.Users.Count)))
            )
        ).TimedAs(_network);
}
