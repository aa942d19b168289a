namespace MbiSbm.Pipeline;

/// <summary>Words for a POSIX shell, in which no character has a meaning.</summary>
[Experimental(Plumbing.Id)]
public static class Shell
{
    public static string Join(IEnumerable<string> words) =>
        string.Join(
            ' ',
            words.Select(word =>
                word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "/._-,".Contains(c))
                    ? word
                    : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"
            )
        );
}
