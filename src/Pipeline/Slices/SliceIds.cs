using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Pipeline;

/// <summary>
/// One id for a node in all slices: that of the whole window's network, or a further one for a node that it lacks.
/// </summary>
internal sealed class SliceIds
{
    private readonly Dictionary<int, string>[] _byRow;
    private readonly HashSet<string> _titles;

    public SliceIds(RunState state)
    {
        string[][] ids = Partition.IdsOf(state.Network);
        int[]?[] rows = [StoreRows.OfPages(state.Folder, ids[0]), StoreRows.OfUsers(state.Folder, ids[1])];
        _byRow = [.. rows.Zip(ids, (own, named) => (own ?? throw Lost(state)).Zip(named).ToDictionary())];
        _titles = [.. ids[0]];
    }

    /// <summary>
    /// By side and by its id in a slice's network, the id of each node. Each comes with its row in the store.
    /// </summary>
    public Dictionary<string, string>[] Of(
        IEnumerable<(Node Node, int Row)> pages,
        IEnumerable<(Node Node, int Row)> users
    ) =>
        [
            pages.ToDictionary(page => page.Node.Id, page => OfPage(page.Row, page.Node.Id)),
            users.ToDictionary(user => user.Node.Id, user => OfUser(user.Row)),
        ];

    private static InvalidDataException Lost(RunState state) =>
        new($"{state.PathOf(GraphStage.Folder)} has lost its hidden files. Run again with --force.");

    private string OfUser(int row) => _byRow[1].GetValueOrDefault(row) ?? (_byRow[1][row] = $"{_byRow[1].Count + 1}");

    private string OfPage(int row, string own)
    {
        if (!_byRow[0].TryGetValue(row, out string? id))
        {
            id = DatasetNodes.IsMasked(own) ? $"{own.Split(':')[0]}:(user page {_titles.Count + 1})" : own;
            while (!_titles.Add(id))
            {
                id = $"{id}#{_titles.Count}";
            }
        }

        return _byRow[0][row] = id;
    }
}
