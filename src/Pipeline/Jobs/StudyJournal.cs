using System.Text;
using System.Text.Json;
using MbiSbm.Analysis;

namespace MbiSbm.Pipeline;

/// <summary>
/// The draws of a study that are done, kept so that a stopped study goes on where it was. Each process appends whole
/// draws to a file of its own in a folder, which is also how a cluster's tasks hand theirs in.
/// </summary>
internal sealed class StudyJournal(Study study, string folder)
{
    private readonly Lock _writing = new();

    /// <summary>Every draw, replicate by replicate so that any part of the list has all levels.</summary>
    public IEnumerable<(double Level, int Number)> Draws =>
        Enumerable.Range(1, study.Spec.Replicates).SelectMany(number => study.Levels.Select(level => (level, number)));

    /// <summary>Runs the draws of one part of the study that are not yet done.</summary>
    public void Run(
        (int Index, int Count) part,
        int threads,
        Action<long, long> progress,
        CancellationToken cancellation
    )
    {
        Dictionary<(double, int), Replicate[]> done = Done();
        (double Level, int Number)[] draws = [.. Draws.Where((_, index) => index % part.Count == part.Index)];
        (double Level, int Number)[] left = [.. draws.Where(draw => !done.ContainsKey(draw))];
        Directory.CreateDirectory(folder);
        using FileStream file = new(
            Path.Combine(folder, $"{part.Index}.jsonl"),
            FileMode.Append,
            FileAccess.Write,
            FileShare.ReadWrite,
            0
        );
        long count = draws.Length - left.Length;
        new Model.Workers(threads, cancellation).For(left.Length, index =>
        {
            // The line break comes first, so that it also ends a line that a killed run left half written.
            string line =
                "\n" + JsonSerializer.Serialize(study.Run(left[index].Level, left[index].Number, cancellation));
            lock (_writing)
            {
                file.Write(Encoding.UTF8.GetBytes(line));
                progress(++count, draws.Length);
            }
        });
    }

    /// <summary>Every fit of the study, in a fixed order.</summary>
    public List<Replicate> Replicates()
    {
        Dictionary<(double, int), Replicate[]> done = Done();
        return
        [
            .. Draws
                .Order()
                .SelectMany(draw => done.GetValueOrDefault(draw) ?? throw new IOException($"{folder} lacks a draw.")),
        ];
    }

    private static Replicate[] Parse(string line)
    {
        try
        {
            return line.Length == 0 ? [] : JsonSerializer.Deserialize<Replicate[]>(line) ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private Dictionary<(double, int), Replicate[]> Done() =>
        (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.jsonl") : [])
            .SelectMany(File.ReadLines)
            .Select(Parse)
            .Where(rows => rows.Length > 0)
            .DistinctBy(rows => (rows[0].Level, rows[0].Number))
            .ToDictionary(rows => (rows[0].Level, rows[0].Number));
}
