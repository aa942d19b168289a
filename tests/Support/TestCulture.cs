using System.Globalization;
using System.Runtime.CompilerServices;

namespace MbiSbm.Tests;

/// <summary>Tests write their inputs the same way on every machine.</summary>
internal static class TestCulture
{
    [ModuleInitializer]
    public static void MakeInvariant() =>
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}
