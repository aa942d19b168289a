using System.Reflection;
using System.Runtime.InteropServices;

namespace MbiSbm.Cli;

/// <summary>This program.</summary>
internal static class Executable
{
    public static Assembly Assembly => typeof(Executable).Assembly;

    /// <summary>The words that start it again.</summary>
    public static string[] Command =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "mbisbm"
            ? [Environment.ProcessPath!]
            :
            [
                Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet")),
                Assembly.Location,
            ];
}
