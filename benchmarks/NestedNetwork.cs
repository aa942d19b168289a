using MbiSbm.Input;

namespace MbiSbm.Benchmarks;

/// <summary>
/// A synthetic network of groups of 20 communities, each with twice as many users as pages. Propensities are Pareto
/// with shape 2. An edge's user is of its page's community 65% of the time, of any in its group 25%, and of any at all
/// 10%. Repeats are dropped, ids are shuffled, and a node's label is its community.
/// </summary>
internal static class NestedNetwork
{
    public const int Communities = 20;

    /// <summary>Its folder, which is written unless it is there.</summary>
    public static string Folder(int groups, int pagesEach, int draws)
    {
        string folder = Path.Combine(Race.Folder, $"network-nested-{draws}");
        if (File.Exists(Path.Combine(folder, "users.csv")))
        {
            return folder;
        }

        Directory.CreateDirectory(folder);
        Random random = new(1);
        Nodes pages = new(groups * Communities, pagesEach, random);
        Nodes users = new(groups * Communities, 2 * pagesEach, random);
        long[] pairs = new long[draws];
        for (int at = 0; at < draws; at++)
        {
            int page = pages.Draw(0, groups * Communities);
            int community = page / pagesEach;
            int user = random.NextDouble() switch
            {
                < 0.65 => users.Draw(community, 1),
                < 0.9 => users.Draw(community - (community % Communities), Communities),
                _ => users.Draw(0, groups * Communities),
            };
            pairs[at] = ((long)pages.Use(page) << 32) | (uint)users.Use(user);
        }

        Array.Sort(pairs);
        using (CsvFile edges = new(Path.Combine(folder, "edges.csv"), ["page", "user"]))
        {
            foreach (long pair in pairs.Where((pair, at) => at == 0 || pair != pairs[at - 1]))
            {
                edges.Number(pair >> 32).Number((int)pair).EndRow();
            }
        }

        pages.Write(Path.Combine(folder, "pages.csv"));
        users.Write(Path.Combine(folder, "users.csv"));
        return folder;
    }

    private sealed class Nodes
    {
        private readonly int _each;
        private readonly Random _random;
        private readonly double[] _totals;
        private readonly int[] _ids;
        private readonly bool[] _used;

        public Nodes(int communities, int each, Random random)
        {
            _each = each;
            _random = random;
            _ids = [.. Enumerable.Range(0, communities * each)];
            _used = new bool[_ids.Length];
            _totals = new double[_ids.Length + 1];
            random.Shuffle(_ids);
            for (int node = 0; node < _ids.Length; node++)
            {
                _totals[node + 1] = _totals[node] + (1 / Math.Sqrt(1 - random.NextDouble()));
            }
        }

        /// <summary>A node of some communities in a row, by its propensity.</summary>
        public int Draw(int first, int count)
        {
            double at = double.Lerp(_totals[first * _each], _totals[(first + count) * _each], _random.NextDouble());
            int found = Array.BinarySearch(_totals, at);
            return Math.Min(_ids.Length - 1, found >= 0 ? found : ~found - 1);
        }

        /// <summary>Notes that a node has an edge, and returns its id.</summary>
        public int Use(int node)
        {
            _used[node] = true;
            return _ids[node];
        }

        public void Write(string path)
        {
            using CsvFile table = new(path, ["id", "label"]);
            IEnumerable<int> used = Enumerable.Range(0, _ids.Length).Where(node => _used[node]);
            foreach (int node in used.OrderBy(node => _ids[node]))
            {
                table.Number(_ids[node]).Number(node / _each).EndRow();
            }
        }
    }
}
