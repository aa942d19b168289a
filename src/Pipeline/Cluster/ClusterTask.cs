using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>A study to take part in: what it is, its network's folder, and the folder of its journal.</summary>
internal sealed record SharedStudy(StudySpec Spec, string? Network, string Journal);

/// <summary>A file to read into a store that no other task touches.</summary>
internal sealed record FilePart(FileJob Job, string Store);

/// <summary>One task's share of the work: every Count-th draw of a study, or some files.</summary>
internal sealed record ClusterTask(int Index, int Count, SharedStudy? Study, IReadOnlyList<FilePart> Files)
{
    /// <summary>The endings of the files by which a task answers, after its own file's name.</summary>
    public const string Done = ".done";
    public const string Refused = ".refused";

    public static Task StudyAsync(Slurm slurm, SharedStudy study, int draws)
    {
        int count = Math.Min(draws, slurm.MostTasks);
        return slurm.RunAsync(
            [.. Enumerable.Range(0, count).Select(index => new ClusterTask(index, count, study, []))],
            Path.Combine(study.Journal, "tasks")
        );
    }

    /// <summary>Has each file read into a store of its own, and gives their paths.</summary>
    public static async Task<IReadOnlyList<string>> ReadAsync(Slurm slurm, IReadOnlyList<FileJob> jobs, string folder)
    {
        FilePart[] parts = [.. jobs.Select(job => new FilePart(job, Path.Combine(folder, $"{job.Key[^16..]}.sqlite")))];
        int count = Math.Min(parts.Length, slurm.MostTasks);
        await slurm.RunAsync(
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(index => new ClusterTask(
                        index,
                        count,
                        null,
                        [.. parts.Where((_, at) => at % count == index)]
                    )),
            ],
            Path.Combine(folder, "tasks")
        );
        return Array.ConvertAll(parts, part => part.Store);
    }

    public void Run(Host host)
    {
        foreach (FilePart part in Files)
        {
            using Store store = new(part.Store);
            if (!part.Job.IsIn(store))
            {
                part.Job.Run(store, host.Clock.GetUtcNow().ToUnixTimeSeconds(), _ => { }, host.Cancellation);
            }
        }

        int threads = int.TryParse(host.Set("SLURM_CPUS_PER_TASK"), out int cpus) ? cpus : 1;
        if (Study is not null)
        {
            Study study = MbiSbm.Analysis.Study.Of(
                Study.Spec,
                Study.Network is null ? null : NetworkFile.Read(Study.Network),
                host.Cancellation
            );
            new StudyJournal(study, Study.Journal).Run((Index, Count), threads, (_, _) => { }, host.Cancellation);
        }
    }
}
