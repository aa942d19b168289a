using System.Globalization;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The whole window's communities, followed through slices of it.</summary>
internal sealed class SlicesStage(RunState state) : Stage
{
    public const string StageName = "slices";
    public const string Folder = "slices";

    private const string NeedsTimes = "[slices] needs the time of every edit.";

    public static IEnumerable<string> Files =>
        from file in (string[])[SliceResults.ActivityFile, SliceResults.CommunitiesFile, SliceResults.EventsFile]
        select $"{Folder}/{file}";

    public override string Name => StageName;

    public override string[] Outputs => [Folder];

    public override IEnumerable<(string, object?)> Dependencies() =>
        [
            ("the edits", state.Manifest.Ingested?.Digest),
            ("[slices] or [window]", new object?[] { state.Analysis.Slices, state.Manifest.Ingested?.Scope.Window }),
            ("the fit", state.KeyOf(ModelStage.StageName)),
        ];

    /// <summary>The slices of the edits that were ingested. Throws if they are too many.</summary>
    public List<Window> Windows()
    {
        static long Seconds(string? time) =>
            DateTimeOffset.Parse(time ?? throw new InvalidDataException(NeedsTimes), CultureInfo.InvariantCulture)
                .ToUnixTimeSeconds();
        IngestSummary summary = JsonFile.Read<IngestSummary>(state.PathOf(IngestSummary.FileName));
        Window window = state.Manifest.Ingested!.Scope.Window;
        return state.Analysis.Slices!.Of(window, (Seconds(summary.FirstEdit), Seconds(summary.LastEdit)));
    }

    public override Task RunAsync(string folder)
    {
        FittedNetwork fitted = FitFolder.Read(state.Network, state.PathOf(ModelStage.Folder));
        TimedEdit[] edits =
        [
            .. NetworkEdits.Of(state)
                ?? throw new InvalidDataException(
                    $"{state.PathOf(GraphStage.Folder)} has lost its hidden files. Run again with --force."
                ),
        ];
        if (edits.Length < state.Network.Links(Side.Page).Strengths().Sum())
        {
            throw new InvalidDataException(NeedsTimes);
        }

        int[] minutes = Array.ConvertAll(edits, edit => edit.Minute);
        Array.Sort(minutes, edits);
        Slice Cut(Window window) =>
            Slice.Of(
                Window.Format(window.From!.Value),
                Window.Format(window.To!.Value),
                edits.AsSpan(FirstFrom(minutes, window.From.Value / 60)..FirstFrom(minutes, (window.To.Value / 60) + 1))
            );
        Slice[] slices = [.. Windows().Select(Cut)];
        state.Host.Events.Info($"{Name}: {slices.Length.Of("slice")}");
        FitOptions options = state.Analysis.Model.Options with { Threads = state.Host.Threads };
        SliceResults.Write(fitted, new(fitted, slices, options, state.Host.Cancellation), Path.Combine(folder, Folder));
        return Task.CompletedTask;
    }

    private static int FirstFrom(int[] minutes, long minute) =>
        ~Array.BinarySearch(minutes, 0, Comparer<int>.Create((one, _) => one < minute ? -1 : 1));
}
