using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>For each of some pages, those among them that share most users with it.</summary>
/// <param name="Lists">By page, its neighbours' positions among the given pages, each with the users shared.</param>
/// <param name="MostPagesOfUser">Users with more of the pages than this were not counted; null if all were.</param>
public sealed record Neighbours((int Page, int Shared)[][] Lists, int? MostPagesOfUser)
{
    private const int Listed = 5;

    /// <summary>A user of n pages costs n² steps, and this many take about a second.</summary>
    private const long MostSteps = 400_000_000;

    /// <summary>A tie goes to the page that is given first.</summary>
    public static Neighbours Of(Network network, int[] pages)
    {
        Adjacency ofPages = network.Links(Side.Page);
        Adjacency ofUsers = network.Links(Side.User);
        int[] positions = Network.Renumbering(pages, ofPages.Count);
        int[][] held =
        [
            .. Enumerable
                .Range(0, ofUsers.Count)
                .Select(user =>
                    ofUsers.Of(user).ToArray().Select(page => positions[page]).Where(page => page >= 0).ToArray()
                ),
        ];
        long steps = 0;
        int? most = held.Select(own => own.Length)
            .Order()
            .Where(count => (steps += (long)count * count) > MostSteps)
            .Select(count => (int?)(count - 1))
            .FirstOrDefault();

        int[] shared = new int[pages.Length];
        List<int> met = [];
        (int, int)[] ListOf(int page)
        {
            met.Clear();
            foreach (int user in ofPages.Of(page))
            {
                foreach (int other in held[user].Length > most ? [] : held[user])
                {
                    if (other != positions[page] && shared[other]++ == 0)
                    {
                        met.Add(other);
                    }
                }
            }

            return Best(met, shared);
        }

        return new(Array.ConvertAll(pages, ListOf), most);
    }

    /// <summary>It clears the counts for the next page.</summary>
    private static (int, int)[] Best(List<int> met, int[] shared)
    {
        List<(int Page, int Shared)> best = [];
        foreach (int page in met)
        {
            int rank = best.Count;
            while (
                rank > 0
                && (
                    shared[page] > best[rank - 1].Shared
                    || (shared[page] == best[rank - 1].Shared && page < best[rank - 1].Page)
                )
            )
            {
                rank--;
            }

            if (rank < Listed)
            {
                best.Insert(rank, (page, shared[page]));
                best.RemoveRange(Math.Min(Listed, best.Count), Math.Max(0, best.Count - Listed));
            }

            shared[page] = 0;
        }

        return [.. best];
    }
}
