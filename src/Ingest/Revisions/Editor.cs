using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>The maker of an edit, by a name in its one canonical spelling.</summary>
internal readonly partial record struct Editor(EditorKind Kind, string Name)
{
    public static Editor Hidden { get; } = new(EditorKind.Hidden, "");

    /// <summary>Whether it is a lasting account, of a person or a bot.</summary>
    public bool IsAccount => Kind is EditorKind.Registered or EditorKind.Bot;

    /// <summary>Whether a name is what a wiki shows for every anonymous or hidden editor.</summary>
    public static bool IsPlaceholder(string name) => name.AsSpan().ContainsAny(" _-[(") && Placeholder().IsMatch(name);

    /// <param name="name">The name as the source gives it.</param>
    /// <param name="lacksAccount">Whether the source says that the user id is 0. That alone makes no address.</param>
    public static Editor Named(string? name, bool lacksAccount = false)
    {
        if (string.IsNullOrWhiteSpace(name) || IsPlaceholder(name))
        {
            return Hidden;
        }

        if (Addresses.Canonical(name) is { } address)
        {
            return new(EditorKind.Ip, address);
        }

        name = Titles.Spaced(name);
        EditorKind kind =
            name is ['~', '2', >= '0' and <= '9', ..] ? EditorKind.Temporary
            : MaskedAddress().IsMatch(name) ? EditorKind.Masked
            : lacksAccount || name.Contains('>') ? EditorKind.Imported
            : BotName().IsMatch(name) ? EditorKind.Bot
            : EditorKind.Registered;
        return new(kind, name);
    }

    [GeneratedRegex(
        """
            ^( (a|an|ein|eine|un|une|um|een)[ _] (fandom|wikia)[- _]\p{L}+
            | (un|une|um)[ _] \p{L}+[ _] ((de|di|da|do)[ _])? (fandom|wikia)
            | (użytkownik|участник|учасник)[ _] (fandomu?|wikia|фэндома)
            | (fandom|wikia)[ _](user|contributor) | (anonymous|unknown|deleted)[ _]user
            | [(\[]? user[ _]?name[ _](or[ _]IP[ _])?removed [)\]]? | [(\[](deleted|hidden|anonymous)[)\]] )$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}\.[xX]{3}$")]
    private static partial Regex MaskedAddress();

    /// <summary>
    /// A word that ends in "bot", which bot policies ask of bots' names, unless it is a surname such as Talbot.
    /// </summary>
    [GeneratedRegex(
        """
        (Bot | (?<!(?i:tal|ab|ch?a|(?<![a-z])(bar|tur|mar|lam|thi|hum|[sjrt]a|[rg]i|cor|gar|har|her)))(bot|BOT))
        (?![a-z])
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant
    )]
    private static partial Regex BotName();
}
