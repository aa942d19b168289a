using System.Text.RegularExpressions;

namespace MbiSbm.Cli.Tests;

public sealed class DocsTests
{
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Parts.Repository, "docs"), "*.md")
            .Append(Path.Combine(Parts.Repository, "README.md"));

    [Fact]
    public void The_projects_reference_each_other_exactly_as_the_architecture_draws()
    {
        var drawn = Regex.Matches(Read("docs/architecture.md"), @"\w+ --> \w+").Select(arrow => arrow.Value);
        var real =
            from folder in Directory.GetDirectories(Path.Combine(Parts.Repository, "src"))
            from project in Directory.GetFiles(folder, "*.csproj")
            from reference in Regex.Matches(File.ReadAllText(project), @"ProjectReference Include=""\.\./(\w+)/")
            select $"{Path.GetFileName(folder)} --> {reference.Groups[1]}";

        Assert.NotEmpty(drawn);
        Assert.Equal(drawn.Order(), real.Order());
    }

    [Fact]
    public void Every_command_in_the_docs_parses()
    {
        using Tool tool = new();
        var commands = Pages
            .SelectMany(page => Regex.Matches(File.ReadAllText(page), "```sh.*?```", RegexOptions.Singleline))
            .SelectMany(block =>
                Regex.Matches(block.Value.Replace("\\\n", ""), "^mbisbm ([^#>\n]+)", RegexOptions.Multiline)
            )
            .ToArray();

        Assert.True(commands.Length > 10);
        Assert.All(commands, command =>
            Assert.Empty(
                App.Root(tool.Host()).Parse(command.Groups[1].Value, new() { ResponseFileTokenReplacer = null }).Errors
            )
        );
    }

    [Fact]
    public void Every_link_between_pages_leads_somewhere() =>
        Assert.All(
            Pages.SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]+)")
                    .Select(link => Path.Combine(page, "..", link.Groups[1].Value))
            ),
            target => Assert.True(Path.Exists(Path.GetFullPath(target)), target)
        );

    private static string Read(string page) => File.ReadAllText(Path.Combine(Parts.Repository, page));
}
