using System.Text.Json;

namespace MbiSbm.Input;

/// <summary>The names of an enum's values in files, and as users write them, such as db-ip.</summary>
public static class EnumNames
{
    public static string Name<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => Column.Fold(value.Name()) == Column.Fold(text)).Cast<T?>().FirstOrDefault();

    public static string All<T>(string separator = ", ")
        where T : struct, Enum =>
        string.Join(separator, Enum.GetValues<T>().Select(value => value.Name().Replace('_', '-')));
}
