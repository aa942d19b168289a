namespace MbiSbm.Graph;

/// <summary>The connected components of a bipartite graph, by union–find in one integer for each node.</summary>
[Experimental(Plumbing.Id)]
public sealed class Components
{
    private readonly int _pages;

    /// <summary>For each node, pages first: the node above it, or for a root minus the size of its component.</summary>
    private readonly int[] _parents;

    private Components(int pages, int users)
    {
        _pages = pages;
        _parents = [.. Enumerable.Repeat(-1, pages + users)];
    }

    /// <summary>The nodes of the largest component.</summary>
    public int Largest { get; private set; } = 1;

    /// <summary>Those of the edges as the pages see them.</summary>
    public static Components Of(Adjacency byPage, int users)
    {
        Components components = new(byPage.Count, users);
        for (int page = 0; page < byPage.Count; page++)
        {
            foreach (int user in byPage.Of(page))
            {
                components.Join(page, user);
            }
        }

        return components;
    }

    private void Join(int page, int user)
    {
        int a = RootOf(Side.Page, page);
        int b = RootOf(Side.User, user);
        if (a != b)
        {
            (int larger, int smaller) = _parents[a] <= _parents[b] ? (a, b) : (b, a);
            _parents[larger] += _parents[smaller];
            _parents[smaller] = larger;
            Largest = Math.Max(Largest, -_parents[larger]);
        }
    }

    /// <summary>
    /// A number that a node shares with the rest of its component. It only reads, so threads can share it.
    /// </summary>
    internal int RootOf(Side side, int node)
    {
        int root = side == Side.Page ? node : _pages + node;
        while (_parents[root] >= 0)
        {
            root = _parents[root];
        }

        return root;
    }

    /// <summary>The nodes of a node's component.</summary>
    public int SizeOf(Side side, int node) => -_parents[RootOf(side, node)];
}
