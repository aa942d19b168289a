namespace MbiSbm.Ingest;

/// <summary>The kinds of editors for rows of the store's first format, which kept one kind for each editor.</summary>
internal sealed class StoredKinds
{
    private readonly List<byte> _kinds = [];

    /// <summary>The bots that are known as such only because some feed flagged them.</summary>
    private readonly HashSet<int> _flagged = [];

    public StoredKinds(Store store)
    {
        using Statement editors = new(store, "SELECT id, kind, name FROM editors");
        while (editors.Step())
        {
            int row = (int)editors.Integer(0);
            EditorKind kind = (EditorKind)editors.Integer(1);
            _kinds.AddRange(Enumerable.Repeat((byte)kind, row + 1 - _kinds.Count));
            if (kind == EditorKind.Bot && Editor.Named(editors.Text(2)).Kind != kind)
            {
                _flagged.Add(row);
            }
        }
    }

    /// <param name="row">The editor.</param>
    /// <param name="byName">Whether the asking feed knew only the name, so that any flag came from another.</param>
    public EditorKind Of(int row, bool byName) =>
        byName && _flagged.Contains(row) ? EditorKind.Registered : (EditorKind)_kinds[row];
}
