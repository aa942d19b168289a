namespace MbiSbm.Input;

/// <summary>
/// What is public only so that mbisbm's own projects can reach it is marked as experimental under this id. It may
/// change in any release, and the compiler tells a program that uses it.
/// </summary>
public static class Plumbing
{
    public const string Id = "MBISBM1";
}
