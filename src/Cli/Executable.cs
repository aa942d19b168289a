using System.Reflection;
using System.Runtime.InteropServices;

namespace MbiSbm.Cli;

/// <summary>This program.</summary>
internal static class Executable
{
    public static Assembly Assembly => typeof(Executable).Assembly;

    /// <summary>
    /// The words that start it again. A release is one file with no library beside it, under any name.
    /// </summary>
    public static string[] Command =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "mbisbm" || !File.Exists(Library)
            ? [Environment.ProcessPath!]
            : [Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet")), Library];

    private static string Library => Path.Combine(AppContext.BaseDirectory, "mbisbm.dll");
}
