namespace MbiSbm.Ingest;

/// <summary>A chosen page. It has no id if no wiki was asked.</summary>
internal sealed record ChosenPage(long? Id, string Title, int? Namespace = null, Place? Place = null);

/// <summary>The pages that a choice gave, as the store keeps them.</summary>
/// <param name="Pages">The pages, by title.</param>
/// <param name="Missing">The titles that the wiki has no page for.</param>
internal sealed record Selection(IReadOnlyList<ChosenPage> Pages, IReadOnlyList<string> Missing)
{
    private readonly ILookup<long?, ChosenPage> _byId = Pages
        .Where(page => page.Id is not null)
        .ToLookup(page => page.Id);
    private readonly ILookup<string, ChosenPage> _byTitle = Pages.ToLookup(page => page.Title);

    /// <summary>By id where both have one, and otherwise by title.</summary>
    public ChosenPage? Find(long? id, string title) =>
        _byId[id].FirstOrDefault() ?? _byTitle[title].FirstOrDefault(page => page.Id is null || id is null);

    /// <summary>Stores the selection under a key made of its content, which it returns.</summary>
    public string Save(Store store)
    {
        string key = "pages:" + Hashes.Of(this);
        store.SaveNote(key, this);
        return key;
    }
}
