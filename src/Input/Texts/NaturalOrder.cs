namespace MbiSbm.Input;

/// <summary>The canonical order of ids: by code unit, but with a closing number by value, so u2 precedes u10.</summary>
public sealed class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        int xStem = x.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        int yStem = y.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        int byStem = x.AsSpan(0, xStem).SequenceCompareTo(y.AsSpan(0, yStem));
        return byStem != 0 ? byStem
            : x!.Length != y!.Length ? x.Length - y.Length
            : string.CompareOrdinal(x, y);
    }
}
