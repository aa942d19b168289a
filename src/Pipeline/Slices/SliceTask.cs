using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Pipeline;

/// <summary>A slice to fit by itself, here or on a cluster.</summary>
/// <param name="Network">The folder of its network.</param>
/// <param name="Model">How to fit.</param>
/// <param name="Result">The file for its communities, which is named after all that they depend on.</param>
internal sealed record SliceTask(string Network, ModelSettings Model, string Result)
{
    /// <summary>Reads a result, or else makes it. A file that a kill cut short is never taken for one.</summary>
    public static T Kept<T>(string file, Func<T> make)
    {
        if (!File.Exists(file))
        {
            string part = $"{file}.{Guid.NewGuid():N}";
            File.WriteAllText(part, System.Text.Json.JsonSerializer.Serialize(make()));
            File.Move(part, file, overwrite: true);
        }

        return JsonFile.Read<T>(file);
    }

    public Network Read() => NetworkFile.Read(Network);

    public int[][][] Run(int threads, CancellationToken cancellation)
    {
        FitOptions options = Model.Options with { Threads = threads };
        return Kept(Result, () => SliceFit.Alone(Read(), options, cancellation));
    }
}
