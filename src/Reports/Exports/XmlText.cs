namespace MbiSbm.Reports;

/// <summary>XML 1.0 has no way to write most control characters, not even as entities.</summary>
internal static class XmlText
{
    public static string Clean(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value is (< ' ' and not ('\t' or '\n' or '\r')) or 0xFFFE or 0xFFFF
                        ? "\uFFFD"
                        : rune.ToString()
                )
        );
}
