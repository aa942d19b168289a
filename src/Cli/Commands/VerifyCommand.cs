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
            Manifest manifest = ManifestOf(folder());
            Verifier verifier = new(Path.GetFullPath(folder()), manifest, execution(), host);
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
                differences.Count > 0 ? $"Not verified: {how}. Differences: {differences.Count}."
                : verifier.ByOlderMethod > 0 ? "Verified in part: the hashes and the network agree."
                : $"Verified: {how}."
            );
            if (verifier.ByOlderMethod > 0)
            {
                host.Terminal.Result(
                    $"{verifier.ByOlderMethod} files of the fits and studies come out otherwise, because the method "
                        + $"changed in version {Product.MethodSince}. mbisbm {manifest.Version} reproduces them."
                );
            }

            return differences.Count == 0 ? Exit.Done : Exit.Failed;
        });
    }

    public static Manifest ManifestOf(string folder) =>
        Manifest.Read(folder)
        ?? throw new InvalidDataException($"{folder} has no {Manifest.FileName}. Give the folder of an `mbisbm run`.");
}
