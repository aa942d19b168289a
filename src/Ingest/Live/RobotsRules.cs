using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>What a robots.txt allows this client, after RFC 9309: the longest rule that matches decides.</summary>
internal sealed class RobotsRules
{
    private readonly (bool Allows, string Pattern)[] _rules;

    public RobotsRules(string text)
    {
        List<(string Agent, string Field, string Value)> lines = [];
        List<string> agents = [];
        bool inRules = false;
        foreach (string line in text.TrimStart('\uFEFF').Split('\r', '\n'))
        {
            if (line.Split('#')[0].Split(':', 2, StringSplitOptions.TrimEntries) is not [string name, string value])
            {
                continue;
            }

            bool isAgent = name.Equals("user-agent", StringComparison.OrdinalIgnoreCase);
            agents = !isAgent ? agents : [.. inRules ? [] : agents, value.Split('/')[0].ToLowerInvariant()];
            inRules = !isAgent;
            lines.AddRange(agents.Select(agent => (agent, name.ToLowerInvariant(), value)));
        }

        string ours = lines.Exists(line => line.Agent == "mbisbm") ? "mbisbm" : "*";
        lines.RemoveAll(line => line.Agent != ours || line.Value.Length == 0);
        _rules =
        [
            .. lines
                .Where(line => line.Field is "allow" or "disallow")
                .Select(line => (line.Field == "allow", line.Value)),
        ];
        CrawlDelay = TimeSpan.FromSeconds(
            lines
                .Where(line => line.Field == "crawl-delay")
                .Select(line => ushort.TryParse(line.Value.Split('.')[0], out ushort seconds) ? seconds : 0)
                .DefaultIfEmpty()
                .Max()
        );
    }

    public TimeSpan CrawlDelay { get; }

    public bool Allow(Uri url) =>
        _rules
            .Where(rule => Regex.IsMatch(url.PathAndQuery, Expression(rule.Pattern), RegexOptions.NonBacktracking))
            .OrderByDescending(rule => (rule.Pattern.Length, rule.Allows))
            .Select(rule => rule.Allows)
            .FirstOrDefault(true);

    private static string Expression(string pattern) =>
        $"^{string.Join(".*", pattern.TrimEnd('$').Split('*').Select(Regex.Escape))}"
        + (pattern.EndsWith('$') ? "$" : "");
}
