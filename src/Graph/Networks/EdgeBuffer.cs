namespace MbiSbm.Graph;

/// <summary>Edges as they are read, in blocks, so that growing copies nothing. A repeat joins its edge.</summary>
internal sealed class EdgeBuffer
{
    private const int BlockEdges = 1 << 16;

    private readonly List<ArraySegment<Edge>> _full = [];
    private Edge[] _block = new Edge[256];
    private int _count;

    public IEnumerable<ArraySegment<Edge>> Blocks => _full.Append(new(_block, 0, _count));

    public void Add(Edge edge)
    {
        if (_count > 0 && _block[_count - 1] is Edge last && last.Page == edge.Page && last.User == edge.User)
        {
            _block[_count - 1] = last with { Weight = last.Weight + edge.Weight };
            return;
        }

        if (_count == _block.Length)
        {
            _full.Add(_block);
            _block = new Edge[Math.Min(BlockEdges, 4 * _count)];
            _count = 0;
        }

        _block[_count++] = edge;
    }
}
