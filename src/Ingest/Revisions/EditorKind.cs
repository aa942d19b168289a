namespace MbiSbm.Ingest;

/// <summary>Who made an edit. The numbers are stored, so they never change.</summary>
public enum EditorKind
{
    /// <summary>A valid IP address.</summary>
    Ip = 0,

    Registered = 1,

    /// <summary>An account such as ~2025-12345-67, which stands in for an address that is not public.</summary>
    Temporary = 2,

    Bot = 3,

    /// <summary>The wiki has withdrawn the name.</summary>
    Hidden = 4,

    /// <summary>A name with no account on this wiki: "en>Name", or "Conversion script".</summary>
    Imported = 5,

    /// <summary>An address without its last part, as in 192.0.2.xxx.</summary>
    Masked = 6,
}

internal static class EditorKinds
{
    /// <summary>
    /// What to believe of two things said of one editor: not every source can tell a bot, or an account.
    /// </summary>
    public static EditorKind Or(this EditorKind one, EditorKind other) =>
        one == EditorKind.Imported || other == EditorKind.Bot ? other : one;
}
