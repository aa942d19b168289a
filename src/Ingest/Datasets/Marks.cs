namespace MbiSbm.Ingest;

/// <summary>
/// What a recipe and its wikis say of single editors and pages, by their rows, so that a scope names nobody.
/// </summary>
internal sealed record Marks(int[] ExcludedEditors, int[] ExcludedPages, int[] Bots)
{
    public const string Prefix = "marks:";

    public static Marks Of(Store store, Scope scope) =>
        scope.Marks is null
            ? new([], [], [])
            : store.Note<Marks>(scope.Marks)
                ?? throw new InvalidDataException($"{store.Sql.DataSource} lacks the exclusions {scope.Marks}.");

    /// <summary>Returns the key that they are stored under; null if there are none.</summary>
    public string? Save(Store store)
    {
        if (ExcludedEditors.Length + ExcludedPages.Length + Bots.Length == 0)
        {
            return null;
        }

        string key = Prefix + Hashes.Of(this);
        store.SaveNote(key, this);
        return key;
    }
}
