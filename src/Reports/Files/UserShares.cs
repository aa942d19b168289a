using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>How each user's work is divided: the share of its edges' weight on each community's pages.</summary>
internal static class UserShares
{
    public const string FileName = "shares.csv";

    /// <summary>A user's largest share comes first. One without edges has no work, and so no row.</summary>
    public static void Write(FittedNetwork fitted, string folder)
    {
        using CsvFile csv = new(Path.Combine(folder, FileName), ["id", "community", "share"]);
        Adjacency links = fitted.Network.Links(Side.User);
        double[] work = new double[fitted.K];
        List<int> worked = [];
        foreach ((int user, double all) in links.Strengths().Index())
        {
            for (int at = links.Offsets[user]; at < links.Offsets[user + 1]; at++)
            {
                int community = fitted.Community(Side.Page, links.Neighbours[at]);
                if (work[community] == 0)
                {
                    worked.Add(community);
                }

                work[community] += links.Weight(at);
            }

            worked.Sort((a, b) => (work[b], a).CompareTo((work[a], b)));
            foreach (int community in worked)
            {
                csv.Text(fitted.Network.Users.Utf8Id(user)).Number(community + 1);
                csv.Number(Math.Round(work[community] / all, 9)).EndRow();
                work[community] = 0;
            }

            worked.Clear();
        }
    }
}
