using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>One file that is being read, and what there is to say about it besides its revisions.</summary>
internal sealed class FileReading(string path, Wiki wiki, ReadingOptions options)
{
    public string Path => path;

    public Wiki Wiki => wiki;

    public NamespaceNames Namespaces { get; } = wiki.Namespaces;

    public ReadingOptions Options => options;

    /// <summary>The file's own name, which a download's path does not keep.</summary>
    public string Name { get; init; } = System.IO.Path.GetFileName(path);

    /// <summary>
    /// Whether it is one of several files, which may then each be the history of the page that they name.
    /// </summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>Whether it was unpacked from an archive.</summary>
    public bool IsMember { get; private init; }

    /// <summary>Where an archive is unpacked.</summary>
    public string? Scratch { get; init; }

    /// <summary>Told each thing that was found out about the file, by its subject.</summary>
    public Action<string, string> Tell { get; init; } = (_, _) => { };

    public FileNotes Notes { get; private init; } = new(new(StringComparer.Ordinal), []);

    /// <summary>Told the share of a dump that has been read, from another thread.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    public FileReading Member(string unpacked) =>
        new(unpacked, wiki, options) { Notes = Notes, Tell = Tell, IsMember = true, IsOneOfSeveral = true };

    public void Skip(string reason) => Notes.Skipped[reason] = Notes.Skipped.GetValueOrDefault(reason) + 1;

    /// <summary>An account as the file's own flag has it, which knows better than the name.</summary>
    public Editor Flagged(Editor editor, bool? isBot)
    {
        if (isBot == false && editor.Kind == EditorKind.Bot && editor.Name.Contains("Bot", StringComparison.Ordinal))
        {
            Warn(
                $"{path}: some edits by accounts with \"Bot\" in their name are not flagged as a bot's. An account "
                    + "with no flagged edit counts as a person, unless `exclude_editors` lists it."
            );
        }

        return isBot is null || !editor.IsAccount
            ? editor
            : editor with { Kind = isBot.Value ? EditorKind.Bot : EditorKind.Registered };
    }

    /// <summary>Warnings are stored and reported, so they name the file without its folder.</summary>
    public void Warn(string warning)
    {
        warning = warning.Replace(path, Name, StringComparison.Ordinal);
        if (!Notes.Warnings.Contains(warning))
        {
            Notes.Warnings.Add(warning);
        }
    }

    /// <summary>Page ids mean nothing across wikis, so a file from another one would merge unrelated pages.</summary>
    public void CheckDatabase(string database)
    {
        if (wiki.Database is not null && !wiki.IsCalled(database))
        {
            Warn(
                $"{path} is from {Table.Quote(database)}, but its source says wiki = \"{wiki.Name}\". Pages of two "
                    + "wikis that share an id or a title become one."
            );
        }
    }

    public void CheckForHistories(long pages, long revisions)
    {
        if (pages > 0 && revisions == pages)
        {
            Warn($"{path} holds only the latest revision of each page. Export or download the full history.");
        }
    }

    /// <summary>The whole of a saved page or reply.</summary>
    public string Text()
    {
        using StreamReader reader = TextFile.Open(path, TextFile.Detect(path, options.Tables(Warn)));
        System.Text.StringBuilder text = new();
        char[] buffer = new char[1 << 16];
        for (int read; (read = reader.Read(buffer)) > 0;)
        {
            if (text.Length + read > Limits.DocumentBytes)
            {
                throw new InvalidDataException(
                    $"{path}: the file is past the limit of {Limits.DocumentBytes >> 20} MB."
                );
            }

            text.Append(buffer, 0, read);
        }

        return text.ToString();
    }
}

/// <summary>What reading a file left out, by reason, and what it warned of.</summary>
internal sealed record FileNotes(SortedDictionary<string, long> Skipped, List<string> Warnings)
{
    /// <summary>The file's name, if that gave its page's title.</summary>
    public string? TitledBy { get; set; }

    /// <summary>For saved replies: each page, and whether any of its replies is the last of its history.</summary>
    public SortedDictionary<long, bool> Ended { get; init; } = [];
}
