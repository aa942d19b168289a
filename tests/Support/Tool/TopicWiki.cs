using System.Text;

namespace MbiSbm.Tests;

/// <summary>A synthetic edit history from 2010 on, in which users mostly edit the pages of their own topic.</summary>
/// <param name="Topic">By year and number, the topic of a page and of a user. One with -1 is not active.</param>
internal sealed record TopicWiki(Func<int, int, int> Topic)
{
    public int Seed { get; init; } = 1;

    public int Years { get; init; } = 6;

    public int Pages { get; init; } = 180;

    public int Users { get; init; } = 360;

    /// <summary>Those of each user in each year, on average.</summary>
    public double Edits { get; init; } = 8;

    /// <summary>The share of edits that go to any page.</summary>
    public double Noise { get; init; } = 0.05;

    /// <summary>The share that go to the user's topic of the first year.</summary>
    public double Kinship { get; init; }

    public static int Number(string page) => int.Parse(page.Split(' ')[^1]);

    /// <summary>Writes edits.csv, and gives a recipe that ends within [graph].</summary>
    public string Recipe(TempFolder files, string more = "")
    {
        Random random = new(Seed);
        StringBuilder text = new("page,user,timestamp\n");
        for (int year = 2010; year < 2010 + Years; year++)
        {
            int[] active = [.. Enumerable.Range(0, Pages).Where(page => Topic(year, page) >= 0)];
            var topics = new[] { year, 2010 }
                .Select(when => active.GroupBy(page => Topic(when, page)))
                .Select(groups => groups.ToDictionary(own => own.Key, own => own.ToArray()))
                .ToArray();
            foreach (int user in Enumerable.Range(0, Users).Where(user => Topic(year, user) >= 0))
            {
                int[] In(int when) => topics[when == year ? 0 : 1][Topic(when, user)];
                for (double left = Edits; left >= 1 || (left > 0 && random.NextDouble() < left); left--)
                {
                    double draw = random.NextDouble();
                    var among = draw < Noise ? active : In(draw < Noise + Kinship ? 2010 : year);
                    var time = new DateTime(year, 1, 1).AddMinutes(random.Next(365 * 24 * 60));
                    text.Append($"Page {among[random.Next(among.Length)]},Editor{user},{time:s}Z\n");
                }
            }
        }

        files.Write("edits.csv", text + more);
        return "[[source]]\nwiki = 'en'\nfiles = ['edits.csv']\n[graph]\neditors = 'all'\n";
    }
}
