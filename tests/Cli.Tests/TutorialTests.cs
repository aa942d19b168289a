using System.Text.RegularExpressions;

namespace MbiSbm.Cli.Tests;

public sealed class TutorialTests
{
    [Fact]
    public void The_tutorials_commands_run_and_give_the_figures_that_it_quotes()
    {
        const string Edits = "irish-legislators.csv.gz";
        using Tool tool = new();
        File.Copy(Parts.Data($"whole-wikis/{Edits}"), tool.Files[Edits]);
        var tutorial = File.ReadAllText(Path.Combine(Parts.Repository, "docs/tutorial.md"));
        var recipe = "";
        var said = "";
        foreach (Match block in Regex.Matches(tutorial, "```(sh|toml)\n(.*?)```", RegexOptions.Singleline))
        {
            if (block.Groups[1].Value == "toml")
            {
                tool.Files.Write("irish.toml", recipe += block.Groups[2].Value);
                continue;
            }

            using var command = tool.Start(block.Groups[2].Value.Trim()["mbisbm ".Length..]);
            var outcome = command.Wait().Succeeded();
            said += outcome.Output + outcome.Error;
        }

        var prose = Regex.Replace(tutorial, @"\s+", " ");
        said += tool.Files.Read("out/irish/report/methods.txt");
        Assert.All(Regex.Matches(prose, @"\d+%|\d+[,.]\d{3}"), figure => Assert.Contains(figure.Value, said));
        Assert.Matches(@"(?s)k = 34.*into 6 matched.* 0\.87 .*at 0\.48\..*: 2 \([^;]*; 3 \([^;]*; 5 \([^;]*\)\.", said);
        Assert.Contains(Assert.Single(Regex.Matches(prose, @"Of \d+ periods, \d+ have communities")).Value, said);
        Assert.All(
            ["report/figures/activity.pdf", "report/references.bib", "fits/nodes.csv", "slices/events.csv"],
            file => Assert.True(File.Exists(tool.Files[$"bundle/{file}"]), file)
        );
    }
}
