namespace MbiSbm.Pipeline;

internal static class SlicesStage
{
    public const string StageName = "slices";
    public const string Folder = "slices";

    public static string[] Files => [];
}
