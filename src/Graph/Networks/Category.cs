namespace MbiSbm.Graph;

/// <summary>A categorical covariate of one side.</summary>
/// <param name="Name">Its name, which starts with <c>c_</c>.</param>
/// <param name="Values">Each node's category, or null where it is unknown.</param>
public sealed record Category(string Name, IReadOnlyList<string?> Values);
