using MbiSbm.Ingest;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>Finds the files that a recipe names.</summary>
internal static class RecipePaths
{
    public static string Full(RecipeTable table, string key, string path) =>
        path.Any(char.IsControl)
            ? throw table.Error(key, "holds a control character. Write a path with / or in single quotes.")
            : Path.GetFullPath(Path.Combine(table.Folder, Home(path.Replace('\\', '/'))));

    public static string? ExistingFile(RecipeTable table, string key) =>
        table.Text(key) is not { } text ? null
        : Full(table, key, text) is { } path && File.Exists(path) ? path
        : throw table.Error(
            key,
            $"names {Table.Quote(text)}, and there is no such file. Paths are relative to the recipe."
        );

    /// <summary>
    /// The files of a list of paths, folders and patterns with *, ? and **. Each entry must match one.
    /// </summary>
    public static string[] Files(RecipeTable table, string key, bool allowsUrls = false) =>
        [
            .. (table.Texts(key) ?? [])
                .SelectMany(entry =>
                    allowsUrls && Source.IsUrl(entry) ? [table.Url(key, entry).AbsoluteUri]
                    : Matches(Full(table, key, entry)).Order(StringComparer.Ordinal).ToArray() is { Length: > 0 } files
                        ? files
                    : throw table.Error(
                        key,
                        $"names {Table.Quote(entry)}, which matches no file. Paths are relative to the recipe."
                    )
                )
                .Distinct(),
        ];

    private static string Home(string path) =>
        path.StartsWith("~/", StringComparison.Ordinal)
            ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..]
            : path;

    private static IEnumerable<string> Matches(string pattern) =>
        File.Exists(pattern) ? [pattern]
        : Directory.Exists(pattern) ? Partitions(pattern).SelectMany(folder => DataIn(folder, "*"))
        : Path.GetFileName(pattern) == "**" ? Folders(pattern).SelectMany(folder => DataIn(folder, "*"))
        : Folders(Path.GetDirectoryName(pattern)).SelectMany(folder => DataIn(folder, Path.GetFileName(pattern)));

    /// <summary>A folder, and those within it that Spark names after a column's value, as in year=2021.</summary>
    private static IEnumerable<string> Partitions(string folder) =>
        Directory.EnumerateDirectories(folder, "*=*").SelectMany(Partitions).Prepend(folder);

    /// <summary>Spark writes an empty part for a task that had no rows.</summary>
    private static IEnumerable<string> DataIn(string folder, string pattern) =>
        new DirectoryInfo(folder)
            .EnumerateFiles(pattern, new EnumerationOptions())
            .Where(file => Archive.IsData(file.Name) && file is not { Length: 0, Name: ['p', 'a', 'r', 't', '-', ..] })
            .Select(file => file.FullName);

    private static IEnumerable<string> Folders(string? pattern) =>
        pattern is null ? []
        : Directory.Exists(pattern) ? [pattern]
        : Folders(Path.GetDirectoryName(pattern))
            .SelectMany(parent =>
                Path.GetFileName(pattern) == "**"
                    ? Directory
                        .EnumerateDirectories(parent, "*", new EnumerationOptions { RecurseSubdirectories = true })
                        .Prepend(parent)
                    : Directory.EnumerateDirectories(parent, Path.GetFileName(pattern), new EnumerationOptions())
            );
}
