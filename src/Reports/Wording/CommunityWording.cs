using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>Names and describes communities by what sets them apart from the others beside them.</summary>
internal sealed class CommunityWording
{
    /// <summary>So many of a community's most typical titles are searched for a word that they share.</summary>
    private const int Sampled = 100;

    private readonly Network _network;
    private readonly IReadOnlyList<NodeFact> _facts;
    private readonly Dictionary<string, string> _wikiNames = [];

    /// <summary>What every page's id starts with, where all are of one wiki.</summary>
    private readonly int _prefix;

    public CommunityWording(Network network, IReadOnlyList<NodeFact> facts)
    {
        _network = network;
        _facts = facts;
        _prefix = SharedPrefix(network.Pages);
        NodeFact? wikis = facts.FirstOrDefault(fact => fact.Fact == Fact.Wiki);
        foreach (
            IGrouping<string?, int> wiki in (wikis?.Words ?? []).Index().GroupBy(one => one.Item, one => one.Index)
        )
        {
            string? address =
                wiki.Select(page => network.Pages[page].Url).FirstOrDefault(url => url is { Length: > 0 });
            bool hasHost = Uri.TryCreate(address, UriKind.Absolute, out Uri? url) && !url.IsLoopback;
            _wikiNames[wiki.Key ?? ""] = hasHost ? url!.Host : wiki.Key ?? "";
        }
    }

    /// <summary>A page's id, without its wiki if there is only one.</summary>
    public string Title(int page) => _network.Pages[page].Id[_prefix..];

    public void Describe(Branch[] family)
    {
        List<Trait>[] traits = Array.ConvertAll(family, _ => new List<Trait>());
        foreach (Side side in Network.Sides)
        {
            int[][] groups = Array.ConvertAll(
                family,
                one => Array.ConvertAll(side == Side.Page ? one.Pages : one.Users, role => role.Node)
            );
            Trait?[][] byFact =
                [
                    .. _facts.Where(fact => fact.Side == side)
                    .Select(fact => Trait.Of(fact, groups, wiki => _wikiNames[wiki])),
                ];
            foreach ((int at, Trait[] features) in Trait.OfFeatures(side, _network.Nodes(side), groups).Index())
            {
                traits[at].AddRange(byFact.Select(all => all[at]).OfType<Trait>().Concat(features));
            }
        }

        // A part is not called after a page that names a community above it.
        string above = "";
        for (Branch? parent = family[0].Parent; parent is not null; parent = parent.Parent)
        {
            above += $"{parent.Name}\n";
        }

        bool IsTaken(string title) => above.Contains($" {title}\n", StringComparison.Ordinal);
        string[] Typical(Branch one) => [.. one.Pages.Take(Sampled).Select(page => Title(page.Node)).OrderBy(IsTaken)];
        string[] names = CommunityNames.Of(traits, Array.ConvertAll(family, Typical));
        foreach ((int at, Branch branch) in family.Index())
        {
            // A label, a wiki and a country often say one thing, so only the best of them is told.
            IEnumerable<string> sentences = traits[at]
                .Where(trait => trait.IsSure)
                .OrderByDescending(trait => trait.Contrast + (trait.Side == Side.Page ? 0.15 : 0))
                .DistinctBy(trait => trait.Fact is Fact.Wiki or Fact.Country ? Fact.Label : trait.Fact)
                .Select(trait => trait.Sentence)
                .DefaultIfEmpty("No plain attribute sets it apart.");
            branch.Name = names[at];
            branch.Description =
                family.Length == 1 ? "" : string.Join(' ', sentences.Concat(Closeness(branch)).Take(2));
        }
    }

    private static int SharedPrefix(NodeSet pages)
    {
        int length = pages.Count < 2 ? 0 : pages.Utf8Id(0).IndexOf((byte)':') + 1;
        for (int page = 0; length > 0 && page < pages.Count; page++)
        {
            ReadOnlySpan<byte> id = pages.Utf8Id(page);
            length = id.Length > length && id.StartsWith(pages.Utf8Id(0)[..length]) ? length : 0;
        }

        return length == 0 ? 0 : pages[0].Id.IndexOf(':') + 1;
    }

    private IEnumerable<string> Closeness(Branch branch) =>
        branch.Pages.Sum(page => (double)page.Degree) is > 0 and double edges
            ?
            [
                Invariant($"Its own users hold {branch.InnerEdges / edges:0%} of the edges of its pages, and ")
                    + Invariant(
                        $"{branch.Users.Sum(user => (double)user.Degree) / _network.EdgeCount:0%} of all edges."
                    ),
            ]
            : [];
}
