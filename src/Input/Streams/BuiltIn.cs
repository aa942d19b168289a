namespace MbiSbm.Input;

/// <summary>The text files that are built into the assembly of a type.</summary>
public static class BuiltIn
{
    public static string Text(Type owner, string name)
    {
        using StreamReader reader = new(owner.Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>The lines that are neither empty nor comments.</summary>
    public static string[] Lines(Type owner, string name) =>
        Array.FindAll(Text(owner, name).Split('\n'), line => line is [not '#', ..]);
}
