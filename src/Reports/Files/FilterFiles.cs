using MbiSbm.Analysis;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>What a study of the filters writes.</summary>
public static class FilterFiles
{
    private const string JsonName = "filters.json";

    public static void Write(IReadOnlyList<FilterEffect> effects, string folder)
    {
        JsonFile.Write(Path.Combine(Directory.CreateDirectory(folder).FullName, JsonName), effects);
        using CsvFile csv =
            new(Path.Combine(folder, "filters.csv"), ["variant", "pages", "users", "k", "agreement"]);
        foreach (FilterEffect effect in effects.Where(effect => effect.Unsupported is null))
        {
            csv.Row(effect.Variant, effect.Pages, effect.Users, effect.K, effect.Agreement);
        }
    }

    /// <summary>None if there was no such study.</summary>
    public static FilterEffect[] Read(string folder) =>
        JsonFile.ReadIfThere<FilterEffect[]>(Path.Combine(folder, JsonName)) ?? [];
}
