using MbiSbm.Analysis;

namespace MbiSbm.Reports;

/// <summary>
/// The communities of all levels as explorer.js draws them. Those of the first come first, by number.
/// </summary>
internal sealed class TreeIndex
{
    /// <summary>With more, the deepest are left out.</summary>
    private const int MostBranches = 5000;
    private const int Listed = 6;

    private readonly CommunityWording _wording;
    private readonly EditorTables _editors;
    private readonly List<(Branch Branch, int Parent)> _branches;

    public TreeIndex(CommunityTree tree, CommunityWording wording, EditorTables editors)
    {
        _wording = wording;
        _editors = editors;
        _branches = [.. tree.Top.Select(community => (community, -1))];
        Leaves = new int[tree.Top.Sum(community => community.Pages.Length)];
        for (int at = 0; at < _branches.Count; at++)
        {
            Branch branch = _branches[at].Branch;
            bool hasRoom = _branches.Count + branch.Children.Count <= MostBranches;
            IsCut |= !hasRoom && branch.Children.Count > 0;
            _branches.AddRange(branch.Children.Where(_ => hasRoom).Select(part => (part, at)));
            foreach (NodeRole page in branch.Pages)
            {
                Leaves[page.Node] = at;
            }
        }
    }

    /// <summary>For each page, the position of its deepest community.</summary>
    public int[] Leaves { get; }

    public bool IsCut { get; }

    public IEnumerable<object> Rows() =>
        _branches.Select(one => new
        {
            parent = one.Parent,
            number = one.Branch.Number + 1,
            name = one.Branch.Name,
            colour = one.Parent < 0 ? Palette.Hex(one.Branch.Number) : null,
            text = one.Branch.Description,
            pages = one.Branch.Pages.Length,
            users = one.Branch.Users.Length,
            near = one.Branch.Neighbours.Select(link => (int[])[link.Number + 1, link.Users]),
            typical = one.Branch.Pages.Take(Listed).Select(page => _wording.Title(page.Node)),
            core = one.Branch.Users.Take(Listed).Select(user => (object[])[_editors.Name(user.Node), user.Within]),
        });
}
