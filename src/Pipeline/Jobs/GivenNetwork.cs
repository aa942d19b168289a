using MbiSbm.Graph;

namespace MbiSbm.Pipeline;

/// <summary>A network that a user names, and what reading it warned of.</summary>
[Experimental(Plumbing.Id)]
public sealed class GivenNetwork
{
    public GivenNetwork(string path, NetworkFileOptions options, Host host)
    {
        Path = path;
        Network = NetworkFile.Read(path, options with { Warn = Warnings.Add });
        host.Events.Warn(Warnings);
    }

    internal string Path { get; }

    internal Network Network { get; }

    internal List<string> Warnings { get; } = [];

    internal string Name =>
        System.IO.Path.GetFileNameWithoutExtension(
            System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(Path))
        );
}
