using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class FiltersCommand : Verb
{
    public FiltersCommand(ConsoleHost host)
        : base("filters", "Refit a recipe with one choice changed at a time.", "study filters wiki.toml --out out/wiki")
    {
        (Func<string> path, Func<Func<string>, string> results) = this.Recipe();
        Func<int> threads = this.Threads();
        Does(async () =>
        {
            Recipe recipe = Recipe.Read(path(), host);
            (ReportContent content, string folder) = await FiltersJob.RunAsync(
                recipe,
                SharedFlags.UsualFolder(recipe.Name),
                results(() => recipe.Name),
                host.Using(threads())
            );
            host.Terminal.Show(content, folder);
        });
    }
}
