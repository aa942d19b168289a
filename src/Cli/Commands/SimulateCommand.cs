using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Cli;

internal sealed class SimulateCommand : Verb
{
    public SimulateCommand(ConsoleHost host)
        : base(
            "simulate",
            "Draw a synthetic network from the model.",
            "simulate --pages 200 --users 800 --k 10 --degree 6 --out network"
        )
    {
        SimulationOptions usual = new();
        Func<int?> pages = Whole("--pages", $"The number of pages. Default: {usual.Pages}.");
        Func<int?> users = Whole("--users", $"The number of users. Default: {usual.Users}.");
        Func<int?> k = Whole(
            "--k",
            $"The number of communities. Default: {usual.K}.",
            most: FitOptions.MostCommunities
        );
        Func<double?> degree = Number("--degree", $"λ, the expected average degree. Default: {usual.AverageDegree}.");
        Func<double?> alpha = Number("--alpha", "α, the rate between communities over the rate within. Default: 1/7.");
        Func<double?> nu = Number("--nu", $"ν, the variance of the communities' means. Default: {usual.MeanVariance}.");
        Func<double?> sigma = Number(
            "--sigma",
            $"σ, a covariate's deviation within a community. Default: {usual.Noise}."
        );
        Func<int?> pageDimension = Whole(
            "--page-dimension",
            $"d₁, a page's covariates. Default: {usual.PageDimension}.",
            least: 0
        );
        Func<int?> userDimension = Whole(
            "--user-dimension",
            $"d₂, a user's covariates. Default: {usual.UserDimension}.",
            least: 0
        );
        Func<int?> pageWords = Whole("--page-words", "The words that each page draws. Default: none.", least: 0);
        Func<int?> userWords = Whole("--user-words", "The words that each user draws. Default: none.", least: 0);
        Func<int?> vocabulary = Whole("--vocabulary", $"The different words. Default: {usual.Vocabulary}.");
        Func<int?> categories = Whole(
            "--categories",
            "The levels of a categorical covariate. Default: none.",
            least: 0
        );
        Func<double?> pareto = Number("--pareto", "The shape of θ's Pareto law, above 1. Default: every θ is 1.");
        Func<int> seed = this.Seed();
        Func<string> folder = Out("The network's folder.");
        Does(async () =>
        {
            SimulationOptions design = new()
            {
                Pages = pages() ?? usual.Pages,
                Users = users() ?? usual.Users,
                K = k() ?? usual.K,
                AverageDegree = degree() ?? usual.AverageDegree,
                OutInRatio = alpha() ?? usual.OutInRatio,
                MeanVariance = nu() ?? usual.MeanVariance,
                Noise = sigma() ?? usual.Noise,
                PageDimension = pageDimension() ?? usual.PageDimension,
                UserDimension = userDimension() ?? usual.UserDimension,
                PageWords = pageWords() ?? 0,
                UserWords = userWords() ?? 0,
                Vocabulary = vocabulary() ?? usual.Vocabulary,
                Categories = categories() ?? 0,
                ParetoShape = pareto(),
                Seed = seed(),
            };
            Network network = await SimulateJob.RunAsync(design, folder());
            host.Terminal.Result(
                $"A synthetic network of {network.Pages.Count.Of("page")}, {network.Users.Count.Of("user")} and "
                    + $"{network.EdgeCount.Of("edge")}: {folder()}"
            );
        });
    }
}
