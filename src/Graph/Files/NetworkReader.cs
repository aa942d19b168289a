using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Hands a folder or a file to the reader of its format.</summary>
internal static class NetworkReader
{
    /// <summary>The endings of a folder's tables, best first.</summary>
    private static readonly string[] Endings =
    [
        .. ((string[])[".csv", ".tsv"]).SelectMany(table =>
            ((string[])["", ".gz", ".bz2", ".xz", ".zst"]).Select(packing => table + packing)
        ),
        ".parquet",
        ".xlsx",
    ];

    public static Network Read(string path, NetworkFileOptions options)
    {
        TableOptions tables = new(options.Warn ?? (_ => { }))
        {
            Encoding = options.Encoding,
            Tell = options.Tell ?? ((_, _) => { }),
        };
        if (Directory.Exists(path))
        {
            return Folder(Directory.GetFiles(path), options, tables)
                ?? throw new InvalidDataException($"{path}: the folder has no edges.csv.");
        }

        FileFormat format = FileFormats.Of(path);
        bool isTable =
            format is FileFormat.Delimited or FileFormat.Json or FileFormat.Parquet or FileFormat.Spreadsheet;
        return format switch
        {
            FileFormat.Archive => Unpacked(path, options),
            _ when isTable => EdgeListReader.Read(
                path,
                new(null, null, tables),
                new(null, null, tables),
                options,
                tables
            ),
            _ when (options.Pages ?? options.Users) is not null => throw new InvalidDataException(
                $"{path} is {format.Name()}, which has no columns to choose the pages or the users from."
            ),
            FileFormat.Matlab => MatNetwork.Read(path, options),
            FileFormat.MatrixMarket => MatrixMarket.Read(path, tables),
            FileFormat.Pajek => LineGraphs.Pajek(path, tables),
            FileFormat.AdjacencyList => LineGraphs.AdjacencyList(path, tables),
            FileFormat.Lgl => LineGraphs.Lgl(path, tables),
            FileFormat.GraphMl or FileFormat.Gexf => XmlGraph.Read(path, tables),
            FileFormat.Gml => Gml.Read(path, tables),
            FileFormat.Cluto => Cluto.Read(path, tables),
            _ => throw new InvalidDataException(
                $"{path}: this is {format.Name()}, and no network. A recipe reads histories."
            ),
        };
    }

    /// <summary>KONECT names its edge list out.NAME.</summary>
    private static Network? Folder(string[] files, NetworkFileOptions options, TableOptions tables)
    {
        string? Member(string name) =>
            Endings.SelectMany(ending => files.Where(file => Path.GetFileName(file) == name + ending)).FirstOrDefault();

        string[] known = ["edges", "pages", "users", "page_features", "user_features"];
        foreach (string file in files.Except(known.Select(Member)).OfType<string>().Order(StringComparer.Ordinal))
        {
            string stem = Path.GetFileName(file).Split('.')[0].ToLowerInvariant();
            if (known.Contains(stem) && Member(stem) is null)
            {
                tables.Warn($"{file} is not read. If it belongs to the network, name it {stem}.csv.");
            }
        }

        string[] konect = Array.FindAll(files, file =>
            Path.GetFileName(file).StartsWith("out.", StringComparison.Ordinal)
        );
        if ((Member("edges") ?? (konect is [string only] ? only : null)) is not { } edges)
        {
            return null;
        }

        NodeTable pages = NodeTable.Open(Member("pages"), Member("page_features"), tables);
        NodeTable users = NodeTable.Open(Member("users"), Member("user_features"), tables);
        Network network = EdgeListReader.Read(edges, pages, users, options, tables);
        bool keepsSides = pages.IsListed && (options.Pages ?? options.Users) is null;
        return TimingFile.Read(network, keepsSides ? Member("timing") : null, pages, users, tables);
    }

    private static Network Unpacked(string path, NetworkFileOptions options)
    {
        using Archive archive = new(path);
        string[] files = [.. archive.Files];
        void Warn(string warning) => options.Warn?.Invoke(archive.Reworded(warning));
        try
        {
            return files is [string only] && FileFormats.Of(only) != FileFormat.Archive
                ? Read(only, options with { Warn = Warn })
                : (
                    files.DistinctBy(Path.GetFileName).Count() < files.Length
                        ? null
                        : Folder(files, options, new(Warn) { Encoding = options.Encoding })
                )
                    ?? throw new InvalidDataException(
                        $"{path}: the archive holds {string.Join(", ", files.Take(5).Select(Path.GetFileName))}, and "
                            + "not one edges.csv. Unpack it; or if it is SciPy's npz, write it with mmwrite."
                    );
        }
        catch (InvalidDataException error)
        {
            throw archive.Reworded(error);
        }
    }
}
