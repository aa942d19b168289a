namespace MbiSbm.Pipeline;

/// <summary>Verifies a folder, and says what came of it.</summary>
[Experimental(Plumbing.Id)]
public static class VerifyJob
{
    private const int DifferencesShown = 30;

    public static async Task<(bool Agrees, List<string> Lines)> RunAsync(string folder, Host host)
    {
        RunState run = RunState.Open(folder, host);
        Verifier verifier = new(run.Folder, run.Manifest, host);
        List<string> differences = await verifier.DifferencesAsync();
        string how =
            $"computed again from the {(verifier.StorePath is null || verifier.ByErasure ? "network" : "store")}, "
            + (
                verifier.IsExact
                    ? "byte for byte"
                    : $"within {FileComparison.Tolerance} since the run was on another version or kind of machine"
            );
        List<string> lines =
        [
            .. differences.Take(DifferencesShown),
            differences.Count > 0 ? $"Not verified: {how}. Differences: {differences.Count}."
            : verifier.ByErasure ? $"Verified in part: {how}."
            : verifier.ByOlderMethod > 0 ? "Verified in part: the hashes and the network agree."
            : $"Verified: {how}.",
        ];
        if (verifier.ByErasure)
        {
            lines.Add(
                "The store no longer gives this network. An erasure is the cause: something was erased by `mbisbm "
                    + "forget` or `run --recheck`."
            );
        }

        if (verifier.ByOlderMethod > 0)
        {
            lines.Add(
                $"{verifier.ByOlderMethod} files of the fits and studies come out otherwise, because the method "
                    + $"changed in version {Product.MethodSince}. mbisbm {run.Manifest.Version} reproduces them."
            );
        }

        return (differences.Count == 0, lines);
    }
}
