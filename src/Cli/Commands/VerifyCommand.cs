namespace MbiSbm.Cli;

internal sealed class VerifyCommand : Verb
{
    public VerifyCommand(Host host)
        : base("verify", "Compute a run's results again with no network, and name what differs.", "verify out/cities")
    {
        Func<string> folder = Word("DIR", "A run's folder, a snapshot or a bundle.");
        Func<Execution> execution = this.Execution(host);
        Does(async () =>
        {
            Verifier verifier = new(Path.GetFullPath(folder()), ManifestOf(folder()), execution(), host);
            List<string> differences = await verifier.DifferencesAsync();
            host.Terminal.EndProgress();
            differences.Take(30).ToList().ForEach(host.Terminal.Result);
            string how =
                $"computed again from the {(verifier.StorePath is null ? "network" : "store")}, "
                + (
                    verifier.IsExact
                        ? "byte for byte"
                        : $"within {FileComparison.Tolerance} since the run was on another version or kind of machine"
                );
            host.Terminal.Result(
                differences.Count == 0 ? $"Verified: {how}." : $"Not verified: {how}. Differences: {differences.Count}."
            );
            return differences.Count == 0 ? Exit.Done : Exit.Failed;
        });
    }

    public static Manifest ManifestOf(string folder) =>
        Manifest.Read(folder)
        ?? throw new InvalidDataException($"{folder} has no {Manifest.FileName}. Give the folder of an `mbisbm run`.");
}
