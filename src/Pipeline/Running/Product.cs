using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MbiSbm.Pipeline;

/// <summary>Facts about this build and where it runs.</summary>
internal static class Product
{
    /// <summary>The version, and after a plus sign the commit if it was built from a clone.</summary>
    public static string Build { get; } =
        Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Version => Build.Split('+')[0];

    /// <summary>The first version whose <c>bp</c> and <c>variational</c> give today's results.</summary>
    public static Version MethodSince { get; } = new(0, 4, 0);

    /// <summary>All that can change the last digit of a sum. Machines that agree in it give the same bytes.</summary>
    public static string Machine =>
        $"{RuntimeInformation.RuntimeIdentifier}, .NET {Environment.Version.Major}, vectors of "
        + (
            Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : Vector128.IsHardwareAccelerated ? 128
            : 0
        )
        + " bits";

    private static Assembly Assembly => typeof(Product).Assembly;
}
