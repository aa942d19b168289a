namespace MbiSbm.Ingest;

/// <summary>Finds the store's rows for editors whom a person names.</summary>
public static class EditorSearch
{
    /// <summary>For each account, address or range, the rows that fall under it.</summary>
    public static List<int>[] Rows(Store store, IReadOnlyList<string> editors)
    {
        (string Key, int? Length)[] keys = [.. editors.Select(EditorSet.KeyOf)];
        int[] lengths = [.. keys.Select(key => key.Length).OfType<int>().Distinct()];
        Dictionary<string, List<int>> found = keys.DistinctBy(key => key.Key)
            .ToDictionary(key => key.Key, _ => new List<int>());
        foreach ((int row, string name) in keys.Length == 0 ? [] : All(store))
        {
            foreach (string key in EditorSet.KeysOver(name, lengths).Distinct())
            {
                found.GetValueOrDefault(key)?.Add(row);
            }
        }

        return Array.ConvertAll(keys, key => found[key.Key]);
    }

    internal static int[] Rows(Store store, Func<string, bool> matches) =>
        [.. All(store).Where(editor => matches(editor.Name)).Select(editor => editor.Row)];

    private static IEnumerable<(int Row, string Name)> All(Store store)
    {
        using Statement editors = new(store, "SELECT id, name FROM editors");
        while (editors.Step())
        {
            yield return ((int)editors.Integer(0), editors.Text(1));
        }
    }
}
