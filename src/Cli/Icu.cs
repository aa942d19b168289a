using System.Runtime.InteropServices;

namespace MbiSbm.Cli;

/// <summary>
/// Titles are normalised and months are read with ICU. Containers often switch it off for every .NET program, though
/// no result may depend on that.
/// </summary>
internal static class Icu
{
    private const string Switch = "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT";

    /// <summary>Switches it on again if it is there. It must be called before anything asks about a culture.</summary>
    public static void Allow()
    {
        if (Environment.GetEnvironmentVariable(Switch) is not null && IsThere())
        {
            Environment.SetEnvironmentVariable(Switch, null);
        }
    }

    /// <summary>A release brings its own. Without one, the runtime would end the process when it looked.</summary>
    private static bool IsThere() =>
        !OperatingSystem.IsLinux()
        || AppContext.GetData("System.Globalization.AppLocalIcu") is not null
        || Enumerable.Range(60, 40).Any(version => NativeLibrary.TryLoad("libicui18n.so." + version, out _));
}
