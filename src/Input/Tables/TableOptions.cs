namespace MbiSbm.Input;

/// <summary>What the user has said about a table to settle its ambiguities, and where warnings go.</summary>
public sealed record TableOptions(Action<string> Warn)
{
    /// <summary>Told each thing that was found out about the file, by its subject.</summary>
    public Action<string, string> Tell { get; init; } = (_, _) => { };

    public string? Encoding { get; init; }

    /// <summary>Headers by the name of the column that they hold.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether a column goes by its usual headers where the table lacks the one given.</summary>
    public bool FallsBack { get; init; }

    /// <summary>Whether a recipe describes the table, so that a message can name a key of it.</summary>
    public bool FromRecipe { get; init; }

    public string Remedy(string key, string otherwise) => FromRecipe ? $"set {key}, or {otherwise}" : otherwise;
}
