using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Runs studies here or on a cluster, going on from the draws that a stopped run left in a folder.</summary>
internal sealed class StudyRunner(Host host, string work)
{
    public async Task<Study> RunAsync(StudySpec spec, Network? network, string folder)
    {
        Study study = Study.Of(spec, network, host.Cancellation);

        // The journal is named after all that its draws depend on, the network's files among it.
        string copy = Path.Combine(work, "network");
        OutputFolder.Delete(copy);
        if (network is not null)
        {
            NetworkFile.Write(network, copy);
        }

        IEnumerable<string> hashes = OutputFolder
            .Files(copy, "")
            .Select(file => Hashes.OfFile(Path.Combine(copy, file)));
        string draws = Path.Combine(work, Hashes.Of(Product.Build, spec, hashes)[..16]);
        StudyJournal journal = new(study, draws);
        if (host.Slurm is { } slurm)
        {
            await ClusterTask.StudyAsync(slurm, new(spec, network is null ? null : copy, draws), journal.Draws.Count());
        }
        else
        {
            journal.Run(
                (0, 1),
                host.Threads,
                (done, total) => host.Events.Progress($"Study {spec.Name}", done, total),
                host.Cancellation
            );
        }

        List<Replicate> replicates = journal.Replicates();
        StudyFiles.Write(study, replicates, folder);
        if (replicates.Where(row => row.Error is not null).ToArray() is [Replicate first, ..] failed)
        {
            host.Events.Warn(
                $"{failed.Length} of {replicates.Count} fits of the {spec.Name} study failed. The first: {first.Error}"
            );
        }

        return study;
    }

    /// <summary>Drops the draws, once the results are written.</summary>
    public void Forget() => OutputFolder.Delete(work);
}
