using MbiSbm.Graph;

namespace MbiSbm.Tests;

/// <summary>
/// A synthetic wiki in which pages are born and editors come and go. The seed sets its size, its length from a week to
/// twenty years, how long editors stay, how much they like new pages, and whether they edit in bursts.
/// </summary>
internal static class AgingWiki
{
    /// <param name="seed">The source of everything else.</param>
    /// <param name="topics">With more than one, four edits in five are of the editor's own topic.</param>
    /// <param name="known">The share of pairs whose edits have a time.</param>
    /// <param name="steps">How many different times the clock tells, if not every minute.</param>
    public static Network Draw(int seed, int topics, double known = 1, int? steps = null)
    {
        Random random = new(seed);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double Exponential(double mean) => -mean * Math.Log(1 - random.NextDouble());
        var pages = (int)(200 * Math.Pow(8, random.NextDouble()));
        var users = (int)(pages * (0.5 + (2 * random.NextDouble())));
        var (minutes, stay, fresh) = (1440 * OneOf(7, 365, 7300), OneOf(0.02, 0.08, 0.3), OneOf(0, 0.05, 0.2));
        var (burst, each) = (OneOf(1, 5), 8 + random.Next(20));
        int Page(double time, int topic)
        {
            var born = Math.Max(topics, (int)(time * pages));
            var isNew = fresh > 0 && random.NextDouble() < 0.8;
            var page = isNew ? born - 1 - ((int)Exponential(fresh * pages) % born) : random.Next(born);
            return topic < 0 || page % topics == topic ? page : Page(time, topic);
        }

        List<TimedEdit> edits = [];
        for (var user = 0; user < users; user++)
        {
            var arrives = random.NextDouble();
            var stays = Math.Min(Exponential(stay), 1 - arrives);
            for (var end = edits.Count + Exponential(each); edits.Count < end;)
            {
                var time = arrives + (random.NextDouble() * stays);
                edits.AddRange(
                    from step in Enumerable.Range(0, 1 + random.Next(burst))
                    let page = Page(time, random.NextDouble() < 0.8 ? user % topics : -1)
                    select new TimedEdit(page, user, (int)(time * minutes) + (3 * step))
                );
            }
        }

        var tick = minutes / steps ?? 1;
        edits = edits.ConvertAll(edit => edit with { Minute = edit.Minute / tick * tick });
        return new Funnel(Timed(pages, users, edits, known), 2, _ => true).Network;
    }

    public static Network Timed(int pages, int users, IReadOnlyList<TimedEdit> edits, double known = 1)
    {
        var nodes = Networks.Of(pages, users);
        Network network = new(nodes.Pages, nodes.Users, edits.Select(edit => new Edge(edit.Page, edit.User)));
        var timed = edits.Where(edit => (edit.Page + (7 * edit.User)) % 10 < 10 * known);
        return EditTimes.Timed(network, [timed.ToArray()]);
    }
}
