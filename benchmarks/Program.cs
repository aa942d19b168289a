using System.Globalization;
using MbiSbm.Benchmarks;

// Times mbisbm beside its peers. The arguments name the jobs to run; with none, all run.
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Action> jobs = new()
{
    ["accuracy"] = AccuracyJob.Measure,
    ["real"] = LevelJobs.Real,
    ["nested"] = LevelJobs.Nested,
    ["thousand"] = LevelJobs.Thousand,
    ["shuffles"] = LevelJobs.Shuffles,
    ["million"] = FitJobs.Million,
    ["clear"] = FitJobs.Clear,
    ["counts"] = FitJobs.Counts,
    ["graph-tool"] = FitJobs.HundredThousand,
    ["cities"] = FitJobs.Cities,
    ["scale"] = FitJobs.Scale,
    ["threads"] = FitJobs.Threads,
    ["sweep"] = SweepJob.Measure,
    ["xml"] = DumpJobs.Xml,
    ["tsv"] = DumpJobs.Tsv,
    ["bzip2"] = ParserJobs.Bzip2,
    ["scanner"] = ParserJobs.Scanner,
    ["merge"] = DumpJobs.Merge,
    ["table"] = TableJob.Measure,
    ["wikipedia"] = DumpJobs.Wikipedia,
};
if (args.Except(jobs.Keys).Any())
{
    Console.Error.WriteLine($"The jobs are: {string.Join(' ', jobs.Keys)}");
    return 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} processors, {MbiSbm.Pipeline.Product.Machine}; medians of {Race.Rounds} rounds."
);
foreach (string name in args.Length == 0 ? [.. jobs.Keys] : args)
{
    Console.WriteLine($"\n{name}");
    jobs[name]();
}

return 0;
