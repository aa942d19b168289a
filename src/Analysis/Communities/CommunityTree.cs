using System.Runtime.InteropServices;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Analysis;

/// <summary>A fit's communities and their parts, each named and described.</summary>
public sealed class CommunityTree
{
    private const int MostNeighbours = 4;

    /// <summary>So many of a community's most typical titles are searched for a word that they share.</summary>
    private const int Sampled = 100;

    private readonly Network _network;
    private readonly IReadOnlyList<NodeFact> _facts;
    private readonly Dictionary<string, string> _wikiNames = [];

    /// <summary>What every page's id starts with, where all are of one wiki.</summary>
    private readonly int _prefix;

    /// <param name="network">The network.</param>
    /// <param name="facts">The attributes of its nodes.</param>
    /// <param name="levels">For each level and side, each node's community.</param>
    /// <param name="k">The number of communities at the first level.</param>
    public CommunityTree(Network network, IReadOnlyList<NodeFact> facts, IEnumerable<int[][]> levels, int k)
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

        foreach (int[][] level in levels)
        {
            Levels.Add(Grow(level, Levels.Count == 0 ? k : level.Max(side => side.DefaultIfEmpty().Max()) + 1));
        }
    }

    /// <summary>By level and number. A community that does not divide stands at each level below its own too.</summary>
    public List<Branch[]> Levels { get; } = [];

    public Branch[] Top => Levels[0];

    /// <summary>A page's id, without its wiki if there is only one.</summary>
    public string Title(int page) => _network.Pages[page].Id[_prefix..];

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

    private Branch[] Grow(int[][] level, int k)
    {
        ILookup<int, NodeRole>[] members = Array.ConvertAll(
            Network.Sides,
            side => NodeRole.Of(_network, side, level).ToLookup(role => level[(int)side][role.Node])
        );
        Branch?[][] above = Array.ConvertAll(level, side => new Branch?[side.Length]);
        foreach (Branch parent in Levels.LastOrDefault() ?? [])
        {
            foreach (NodeRole page in parent.Pages)
            {
                above[0][page.Node] = parent;
            }

            foreach (NodeRole user in parent.Users)
            {
                above[1][user.Node] = parent;
            }
        }

        Branch Of(int number) =>
            new(
                Levels.Count,
                number,
                members[0][number].Select(page => above[0][page.Node]).FirstOrDefault()
                    ?? members[1][number].Select(user => above[1][user.Node]).FirstOrDefault(),
                [.. members[0][number].OrderByDescending(page => page.Typicality)],
                [.. members[1][number].OrderByDescending(user => user.Within)]
            );
        Branch[] branches = [.. Enumerable.Range(0, k).Select(Of)];
        foreach (
            Branch[] family in branches.Where(one => !one.IsEmpty).GroupBy(
                one => one.Parent?.Number,
                (_, all) => all.ToArray()
            )
        )
        {
            if (family is [{ Parent: { } same } only])
            {
                branches[only.Number] = same with { Level = only.Level, Number = only.Number };
                continue;
            }

            family[0].Parent?.Children = family;
            Describe(family);
        }

        Link(branches, level);
        return branches;
    }

    private void Describe(Branch[] family)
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

    private void Link(Branch[] branches, int[][] level)
    {
        Adjacency links = _network.Links(Side.User);
        Dictionary<(int, int), int> shared = [];
        int[] lastUser = [.. branches.Select(_ => -1)];
        for (int user = 0; user < links.Count; user++)
        {
            int own = level[1][user];
            foreach (int page in links.Of(user))
            {
                int other = level[0][page];
                if (
                    other != own
                    && lastUser[other] != user
                    && ReferenceEquals(branches[other].Parent, branches[own].Parent)
                )
                {
                    lastUser[other] = user;
                    CollectionsMarshal.GetValueRefOrAddDefault(
                        shared,
                        (Math.Min(own, other), Math.Max(own, other)),
                        out _
                    )++;
                }
            }
        }

        foreach (
            IGrouping<int, (int Number, int Users)> near in shared
                .Select(pair => (From: pair.Key.Item1, To: pair.Key.Item2, Users: pair.Value))
                .SelectMany(link => new[] { link, link with { From = link.To, To = link.From } })
                .GroupBy(link => link.From, link => (link.To, link.Users))
        )
        {
            branches[near.Key].Neighbours = [.. near.OrderBy(link => (-link.Users, link.Number)).Take(MostNeighbours)];
        }
    }
}
