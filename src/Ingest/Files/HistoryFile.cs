using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Hands a file of histories to the reader of its format.</summary>
internal static partial class HistoryFile
{
    public static IEnumerable<Revision> Read(FileReading file)
    {
        if (Partition().Match(file.Path) is { Success: true } folder)
        {
            bool IsOwn(string path) =>
                Partition().Match(path) is { Success: true } one && file.Wiki.IsCalled(one.Groups[1].Value);
            if (
                !IsOwn(file.Path)
                && Directory.GetDirectories(file.Path[..(folder.Index + 1)]).Any(other => IsOwn($"{other}/"))
            )
            {
                file.Warn(
                    $"The folder {folder.Value[1..^1]} is of another wiki than \"{file.Wiki.Name}\", and was left out."
                );
                yield break;
            }

            file.CheckDatabase(folder.Groups[1].Value);
        }

        bool isEmpty = true;
        foreach (Revision revision in ByFormat(file))
        {
            isEmpty = false;
            yield return revision;
        }

        if (isEmpty)
        {
            file.Warn($"{file.Path} holds no revisions, so it adds nothing. `mbisbm inspect` shows how it is read.");
        }
    }

    /// <summary>Spark moves the column that it partitions by into the name of a folder.</summary>
    [GeneratedRegex(@"[/\\]wiki(?:_db)?=(\w+)[/\\]")]
    private static partial Regex Partition();

    private static IEnumerable<Revision> ByFormat(FileReading file) =>
        FileFormats.Of(file.Path) switch
        {
            FileFormat.Html => HistoryPage.Read(file),
            FileFormat.Xml => XmlDump.Read(file),
            FileFormat.ApiReply => RevisionsReply.Read(file),
            FileFormat.Archive => Members(file),
            FileFormat.Delimited when TsvDump.Describes(TextFile.Head(file.Path)) => TsvDump.Read(file),
            _ => EditTable.Read(file),
        };

    private static IEnumerable<Revision> Members(FileReading file)
    {
        using Archive archive = file.IsMember
            ? throw new InvalidDataException($"{file.Path}: an archive within an archive is not read. Unpack it.")
            : new(file.Path, file.Scratch);
        using IEnumerator<Revision> revisions = archive
            .Files.SelectMany(path => Read(file.Member(path)))
            .GetEnumerator();
        while (true)
        {
            try
            {
                if (!revisions.MoveNext())
                {
                    yield break;
                }
            }
            catch (InvalidDataException error)
            {
                throw archive.Reworded(error);
            }

            yield return revisions.Current;
        }
    }
}
