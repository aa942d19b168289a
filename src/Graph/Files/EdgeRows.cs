using System.Runtime.CompilerServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Tells the rows of an edge list that are no edges: those that lack an end, and that of the sum.</summary>
internal sealed class EdgeRows(Table table, EdgeColumns columns, NodeTable pages, NodeTable users, Lazy<long> rows)
{
    private readonly Lazy<bool> _isOfR = new(() => NodeWords.IsOfR(table));
    private readonly (long Count, string Place)[] _lacking = new (long, string)[2];
    private double _sum;
    private long _rows;
    private bool _hasWarned;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsEdge(double weight)
    {
        string page = table[columns.Page];
        string user = table[columns.User];
        bool isSum = _rows > 1 && Math.Abs(weight - _sum) <= 1e-9 * _sum && !pages.Lists(page);
        if (isSum && (IsOfSum(page) || IsOfSum(user)) && _rows + 1 == rows.Value)
        {
            table.Options.Warn($"{table.Place} is the sum of the weights, and was left out.");
            table.Dismiss();
            return false;
        }

        _sum += weight;
        _rows++;
        return !Lacks(Side.Page, page, pages) && !Lacks(Side.User, user, users);
    }

    public void Finish()
    {
        foreach (Side side in Network.Sides.Where(side => _lacking[(int)side].Count > 0))
        {
            table.Options.Warn(
                $"{_lacking[(int)side].Place} is the first of {_lacking[(int)side].Count} rows that have no "
                    + $"{(side == Side.Page ? "page" : "user")}, but NA or the like. They were left out."
            );
        }
    }

    private static bool IsOfSum(string id) =>
        Column.Fold(id) is "" or "total" or "grandtotal" or "sum" or "all" or "summe" or "gesamt" or "totaal" or "合计";

    /// <summary>
    /// A user called NA would be a hub. NaN and Null are articles, though, so a page is missing only where R or MySQL
    /// say so. An id that a table of nodes lists is always meant.
    /// </summary>
    private bool Lacks(Side side, string id, NodeTable nodes)
    {
        if (id is "" || !Table.IsMissing(id) || nodes.Lists(id))
        {
            return false;
        }

        if (side == Side.User || id is "\\N" or "<NA>" or "#N/A" || (id is "NA" && _isOfR.Value))
        {
            ref (long Count, string Place) lacking = ref _lacking[(int)side];
            lacking = (lacking.Count + 1, lacking.Count == 0 ? table.Place : lacking.Place);
            return true;
        }

        if (!_hasWarned)
        {
            _hasWarned = true;
            table.Options.Warn(
                $"{table.Place}: {Table.Quote(id)} was taken for a page. If it means none, drop its rows."
            );
        }

        return false;
    }
}
