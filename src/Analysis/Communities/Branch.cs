namespace MbiSbm.Analysis;

/// <summary>A community at any level, with what sets it apart from the others that divide the same one.</summary>
/// <param name="Level">Its level, from 0.</param>
/// <param name="Number">Its number at that level, from 0.</param>
/// <param name="Parent">The community that it divides; null at the first level.</param>
/// <param name="Pages">Its pages, most typical first.</param>
/// <param name="Users">Its users, those with most of its pages first.</param>
public sealed record Branch(int Level, int Number, Branch? Parent, NodeRole[] Pages, NodeRole[] Users)
{
    public string Name { get; set; } = "empty";

    /// <summary>What sets it apart, in a sentence or two.</summary>
    public string Description { get; set; } = "";

    /// <summary>Its parts; none if it does not divide.</summary>
    public IReadOnlyList<Branch> Children { get; internal set; } = [];

    /// <summary>The communities beside it that it shares most users with: those of either who edit the other.</summary>
    public IReadOnlyList<(int Number, int Users)> Neighbours { get; internal set; } = [];

    public bool IsEmpty => Pages.Length + Users.Length == 0;

    /// <summary>The edges between its own pages and its own users.</summary>
    public long InnerEdges => Users.Sum(user => (long)user.Within);

    /// <summary>The fewest users who hold more than half of those, and their share.</summary>
    public (int Users, double Share) Core()
    {
        long all = InnerEdges;
        long held = 0;
        int count = 0;
        while (all > 0 && 2 * held <= all)
        {
            held += Users[count++].Within;
        }

        return (count, (double)held / Math.Max(1, all));
    }
}
