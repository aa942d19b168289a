namespace MbiSbm.Ingest;

/// <summary>
/// The warnings of work that is done once. They are stored with its result, and said whenever that is used.
/// </summary>
internal sealed class KeptWarnings(IngestContext context)
{
    public const string Prefix = "warnings:";

    private readonly List<string> _warnings = [];

    public void Note(string warning) => _warnings.Add(warning);

    public void Save(string key) => context.Store.SaveNote(Prefix + key, _warnings);

    public void Repeat(string key)
    {
        foreach (string warning in context.Store.Note<string[]>(Prefix + key) ?? [])
        {
            context.Warn(warning);
        }
    }
}
