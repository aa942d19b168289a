namespace MbiSbm.Model;

/// <summary>
/// Keeps the communities of an earlier run where a fresh search has nothing clearly better. Two searches of one network
/// differ by chance, so a fresh community is taken over only if it is a large change, and the ties bear it out.
/// </summary>
internal static class Inheritance
{
    /// <summary>The least share of a fresh community's ties that taking it over must move.</summary>
    private const double LeastChange = 1.0 / 3;

    /// <summary>What that must gain, as a share of the chance ties of the pairs that it joins or parts.</summary>
    private const double LeastGain = 0.5;

    /// <summary>An earlier community that is left with less than this share of its pages is given up.</summary>
    private const double LeastLeft = 0.2;

    /// <summary>Each page's community, or -1 for one that is yet to be placed.</summary>
    /// <param name="ties">The ties of today.</param>
    /// <param name="earlier">The earlier communities. A new page has -1.</param>
    /// <param name="fresh">Those of a search.</param>
    public static Grouping Updated(Ties ties, Grouping earlier, Grouping fresh)
    {
        // For the comparison, a new page is where most old pages of its fresh community were.
        int[][] members = fresh.Members();
        int Usual(int[] pages) =>
            pages.Select(page => earlier.Of[page]).Where(old => old >= 0).CountBy(old => old)
                .DefaultIfEmpty(new(earlier.Count, 0))
                .MaxBy(one => one.Value)
                .Key;
        int[] usual = [.. members.Select(Usual), earlier.Count];
        (int Old, int Fresh)[] pairs =
        [
            .. from page in earlier.Of.Zip(fresh.Of)
            let own = page.Second < 0 ? fresh.Count : page.Second
            select (page.First < 0 ? usual[own] : page.First, own),
        ];
        (int Old, int Fresh)[] cells = [.. pairs.Distinct().Order()];
        TieGraph graph = ties.Merged(new([.. pairs.Select(pair => Array.BinarySearch(cells, pair))], cells.Length));
        double[] volumes = new Grouping([.. cells.Select(cell => cell.Old)], earlier.Count + 1).Sums(graph.Volumes);
        int[][] parts = new Grouping([.. cells.Select(cell => cell.Fresh)], fresh.Count + 1).Members();
        bool[] isTaken =
            [.. members.Select((_, own) => usual[own] == earlier.Count || IsBetter(graph, cells, parts[own], volumes))];

        int[] labels =
            [.. earlier.Of.Zip(fresh.Of, (old, own) => own >= 0 && isTaken[own] ? earlier.Count + own : old)];
        int[] before = earlier.Sizes();
        int[] left = new Grouping(labels, earlier.Count + fresh.Count).Sizes();
        int Kept(int label) =>
            label >= 0 && label < earlier.Count && left[label] < LeastLeft * before[label] ? -1 : label;
        return new Grouping(Array.ConvertAll(labels, Kept), left.Length).Compact();
    }

    /// <param name="graph">The ties between the cells, in each of which an earlier and a fresh community meet.</param>
    /// <param name="cells">The two communities of each cell.</param>
    /// <param name="own">The cells of one fresh community.</param>
    /// <param name="volumes">Those of the earlier communities.</param>
    private static bool IsBetter(TieGraph graph, (int Old, int Fresh)[] cells, int[] own, double[] volumes)
    {
        double volume = own.Sum(cell => graph.Volumes[cell]);
        double gain = 0;
        double chance = 0;
        double least = volume;
        foreach (int cell in own)
        {
            double size = graph.Volumes[cell];
            double joined = graph.Chance(size, volume - size) / 2;
            double parted = graph.Chance(size, volumes[cells[cell].Old] - size);
            foreach (Cell tie in graph.Rows[cell])
            {
                gain += cells[tie.Column].Fresh == cells[cell].Fresh ? tie.Value / 2 : 0;
                gain -= cells[tie.Column].Old == cells[cell].Old ? tie.Value : 0;
            }

            gain += parted - joined;
            chance += parted + joined;
            least = Math.Min(least, volume + volumes[cells[cell].Old] - (2 * size));
        }

        return least > LeastChange * volume && gain > LeastGain * chance;
    }
}
