using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// A network in the variables that the paper's authors use: <c>A</c>, and optional <c>X</c>, <c>l1</c>, <c>l2</c>.
/// </summary>
internal sealed class MatNetwork(string path, CoordinateOrder order, Dictionary<string, MatArray> variables)
{
    public static Network Read(string path, NetworkFileOptions options)
    {
        string[] known = ["A", "X", "l1", "l2"];
        Dictionary<string, MatArray> variables = new MatFile(path, known.Contains).Read();
        if (!variables.ContainsKey("A"))
        {
            KeyValuePair<string, MatArray>[] matrices =
            [
                .. new MatFile(path, _ => true)
                    .Read()
                    .Where(variable => variable.Value is MatArray.Dense or MatArray.Sparse)
                    .Where(variable => variable.Value is { Rows: > 1, Columns: > 1 }),
            ];
            (string name, variables["A"]) = matrices is [{ } only]
                ? only
                : throw new InvalidDataException(
                    $"{path}: there is no variable A, the pages × users matrix, and {matrices.Length} others could "
                        + "be it."
                );
            if (variables["A"] is MatArray.Dense { Rows: > 3, Columns: <= 3 } list && list.Values.Max() > 1)
            {
                throw new InvalidDataException(
                    $"{path}: {Table.Quote(name)} has {list.Columns} columns, so it may be a list of edges. If it is, "
                        + "save it as CSV. If it is pages × users, name it A."
                );
            }

            variables.Remove(name);
            options.Warn?.Invoke($"{path}: its only matrix, {Table.Quote(name)}, was taken for pages × users.");
        }

        Network network = new MatNetwork(path, options.Coordinates, variables).Build();
        return variables.ContainsKey("X")
            ? network
            : SquareMatrix.Folded(network, isNamed: false, path, options.Warn ?? (_ => { }));
    }

    private static IEnumerable<Edge> Entries(MatArray.Dense matrix) =>
        Enumerable
            .Range(0, matrix.Values.Length)
            .Select(index => new Edge(index % matrix.Rows, index / matrix.Rows, matrix.Values[index]));

    private Network Build()
    {
        MatArray matrix = variables["A"];
        IEnumerable<Edge> entries = matrix switch
        {
            MatArray.Sparse sparse => sparse.Entries,
            MatArray.Dense dense => Entries(dense),
            _ => throw Error("A is not a matrix of real numbers"),
        };
        Edge[] edges = [.. entries.Where(entry => entry.Weight != 0)];
        if (edges.Any(edge => edge.Weight is not (> 0 and < 1e15)))
        {
            throw Error("A holds a value that is negative or not finite");
        }

        MatrixNodes.CheckClaim(path, matrix.Rows, matrix.Columns, edges.Length);
        return new(Nodes(Side.Page, matrix.Rows, "l1"), Nodes(Side.User, matrix.Columns, "l2"), edges);
    }

    private NodeSet Nodes(Side side, int count, string labelName)
    {
        double[]? labels = variables.GetValueOrDefault(labelName) switch
        {
            null or MatArray.Dense { Values: [] } => null,
            MatArray.Dense dense when dense.Values.Length == count => dense.Values,
            _ => throw Error($"{labelName} must be a vector of {count} numbers"),
        };
        MatArray.Dense? covariates = Covariates(side, count);
        bool isPlace = covariates is not null && order != CoordinateOrder.None;
        int features = isPlace ? 0 : covariates?.Columns ?? 0;
        NodeSet nodes = new(
            MatrixNodes
                .Of(side, count)
                .Select(
                    (node, row) =>
                        node with
                        {
                            Label =
                                labels is null || double.IsNaN(labels[row])
                                    ? null
                                    : labels[row].ToString(CultureInfo.InvariantCulture),
                            Location = isPlace ? Place(covariates!, row) : null,
                            Features = [.. Enumerable.Range(0, features).Select(column => covariates![row, column])],
                        }
                ),
            Enumerable.Range(1, features).Select(number => FormattableString.Invariant($"x_{number}"))
        );
        return nodes.WithCounts(Counts(side));
    }

    private MatArray.Dense? Covariates(Side side, int count) =>
        variables.GetValueOrDefault("X") switch
        {
            null or MatArray.Dense { Values: [] } => null,
            MatArray.Cells { Items.Length: 2 } cells => cells.Items[(int)side] switch
            {
                MatArray.Dense { Values: [] } or MatArray.Sparse { Entries: [] } => null,
                MatArray.Sparse sparse when sparse.Rows == count => null,
                MatArray.Dense dense when dense.Rows == count && !dense.Values.Any(double.IsInfinity) => dense,
                _ => throw Error($"X{{{(int)side + 1}}} must be empty, or a matrix of {count} rows without infinities"),
            },
            MatArray.Sparse sparse when SideOf(sparse) is not null => null,
            _ => throw Error(
                "X must be a sparse matrix with the rows of one side, or a cell array of two matrices, for the pages "
                    + "and for the users"
            ),
        };

    /// <summary>A sparse X holds counts, which are named f1, f2, … by their columns.</summary>
    private IEnumerable<FeatureCount> Counts(Side side) =>
        (
            variables.GetValueOrDefault("X") switch
            {
                MatArray.Cells cells => cells.Items[(int)side] as MatArray.Sparse,
                MatArray.Sparse sparse when SideOf(sparse) == side => sparse,
                _ => null,
            }
        )
            ?.Entries.Where(entry => entry.Weight != 0)
            .Select(entry => new FeatureCount(
                entry.Page,
                FormattableString.Invariant($"f{entry.User + 1}"),
                entry.Weight is > 0 and < 1e15
                    ? entry.Weight
                    : throw Error(
                        "a sparse X holds counts, and one is negative or not finite. Save it as a full matrix"
                    )
            ))
        ?? [];

    private Side? SideOf(MatArray.Sparse counts) =>
        (counts.Rows == variables["A"].Rows, counts.Rows == variables["A"].Columns) switch
        {
            (true, false) => Side.Page,
            (false, true) => Side.User,
            _ => null,
        };

    private GeoPoint? Place(MatArray.Dense covariates, int row)
    {
        if (covariates.Columns != 2)
        {
            throw Error($"X has {covariates.Columns} columns, so it does not hold coordinates");
        }

        int latitude = order == CoordinateOrder.LatLon ? 0 : 1;
        GeoPoint place = new(covariates[row, latitude], covariates[row, 1 - latitude]);
        return double.IsNaN(place.Latitude + place.Longitude) ? null
            : place.IsValid ? place
            : throw Error(
                $"row {row + 1} of X is no place. If latitude and longitude are swapped, change `coordinates`"
            );
    }

    private InvalidDataException Error(string problem) => new($"{path}: {problem}.");
}
