namespace MbiSbm.Ingest;

/// <summary>Whom and what a recipe leaves out.</summary>
/// <param name="Editors">Accounts, addresses and ranges.</param>
/// <param name="Pages">Titles, with * for any text, and optionally their wiki and a colon in front.</param>
public sealed record Exclusions(IReadOnlyList<string> Editors, IReadOnlyList<string> Pages)
{
    internal const string EditorsNote = "excluded:editors";
    internal const string PagesNote = "excluded:pages";

    /// <summary>
    /// The store keeps those of the last run, so that a comparison with an older run can keep to them.
    /// </summary>
    internal void Save(Store store)
    {
        store.SaveNote(EditorsNote, Editors);
        store.SaveNote(PagesNote, Pages);
    }
}
