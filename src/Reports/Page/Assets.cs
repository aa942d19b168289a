namespace MbiSbm.Reports;

/// <summary>The files that are built into the assembly.</summary>
internal static class Assets
{
    public static string Text(string name)
    {
        using StreamReader reader = new(typeof(Assets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
