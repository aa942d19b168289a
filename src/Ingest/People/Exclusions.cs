namespace MbiSbm.Ingest;

/// <summary>Whom and what a recipe leaves out.</summary>
/// <param name="Editors">Accounts, addresses and ranges.</param>
/// <param name="Pages">Titles, with * for any text, and optionally their wiki and a colon in front.</param>
public sealed record Exclusions(IReadOnlyList<string> Editors, IReadOnlyList<string> Pages);
