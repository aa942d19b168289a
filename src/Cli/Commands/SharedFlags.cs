using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Cli;

/// <summary>The flags that several commands have.</summary>
internal static class SharedFlags
{
    private enum Executor
    {
        Local,
        Slurm,
    }

    public static Func<int> Threads(this Verb verb)
    {
        Func<int?> threads = verb.Whole("--threads", "The most threads to use; no result depends on it. Default: all.");
        return () => threads() ?? Environment.ProcessorCount;
    }

    public static Func<int> Seed(this Verb verb)
    {
        Func<int?> seed = verb.Whole("--seed", "The seed of every random choice. Default: 1.", least: 0);
        return () => seed() ?? 1;
    }

    public static Func<Host> Execution(this Verb verb, ConsoleHost host)
    {
        Func<int> threads = verb.Threads();
        Func<Executor?> executor = verb.Choice<Executor>(
            "--executor",
            "Where replicates and dump files are worked on. Default: local."
        );
        Func<int?> tasks = verb.Whole("--tasks", "The most tasks in a Slurm job array. Default: 32.", most: 1000);
        return () =>
            host.Using(threads(), tasks() ?? 32, executor() == Executor.Slurm ? [.. Executable.Command, "task"] : null);
    }

    /// <summary>A recipe's path, and the folder of its results given the recipe's name.</summary>
    public static (Func<string> Path, Func<Func<string>, string> Folder) Recipe(this Verb verb)
    {
        Func<string> path = verb.Word("RECIPE", "A recipe in TOML.");
        Func<string?> folder = verb.Text("--out", "DIR", "The folder of results. Default: out/ and the recipe's name.");
        return (path, name => folder() ?? UsualFolder(name()));
    }

    public static string UsualFolder(string recipe) =>
        Path.Combine("out", string.Concat(recipe.Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c : '-')));

    public static Func<GivenNetwork> Network(this Verb verb, ConsoleHost host)
    {
        Func<string> path = verb.Word(
            "NETWORK",
            "A folder with edges.csv, an edge list, a matrix, or a GraphML, GEXF or Pajek file."
        );
        Func<NetworkFileOptions> options = verb.NetworkOptions();
        return () => new(path(), options(), host);
    }

    public static Func<NetworkFileOptions> NetworkOptions(this Verb verb)
    {
        Func<string?> pages = verb.Text("--pages", "COLUMN", "The header or number of an edge list's column of pages.");
        Func<string?> users = verb.Text("--users", "COLUMN", "The same for its users.");
        Func<CoordinateOrder?> order = verb.Choice<CoordinateOrder>(
            "--coordinates",
            "What X is in a .mat file. Default: none, plain numbers."
        );
        Func<string?> encoding = verb.Text(
            "--encoding",
            "NAME",
            "The code page of text that is not Unicode, such as windows-1251."
        );
        return () =>
            new() { Coordinates = order() ?? default, Encoding = encoding(), Pages = pages(), Users = users() };
    }

    /// <summary>How to fit, all but the method.</summary>
    public static Func<(FitOptions Options, string? Pin)> Model(this Verb verb)
    {
        Func<int?> k = verb.Value<int>(
            "--k",
            "K|auto",
            "The number of communities. Default: auto.",
            text =>
                text == "auto" ? 0
                : int.TryParse(text, out int value) && value is >= 1 and <= FitOptions.MostCommunities ? value
                : null,
            $"auto or a whole number from 1 to {FitOptions.MostCommunities}"
        );
        Func<Covariates?> covariates = verb.Choice<Covariates>(
            "--covariates",
            "Whose covariates to use. Default: all there are."
        );
        Func<Connectivity?> connectivity = verb.Choice<Connectivity>(
            "--connectivity",
            "The form of the rates between communities. Default: auto."
        );
        Func<Likelihood?> likelihood = verb.Choice<Likelihood>("--likelihood", "The law of an edge. Default: poisson.");
        Func<Start?> start = verb.Choice<Start>(
            "--start",
            "Where the iteration starts. Default: auto, the best of several."
        );
        Func<bool> uncorrected = verb.Switch("--no-degree-correction", "Give every node the same propensity.");
        Func<double?> regularization = verb.Number(
            "--regularization",
            "For bisc: the multiple of the mean degree added to each degree."
        );
        Func<bool?> weights = verb.Either(
            "weights",
            "Let the edges' weights take part, as they do by default in bp and modularity.",
            "Count each edge once."
        );
        Func<bool?> shares = verb.Either(
            "shares",
            "Let a user work in several communities. Default: where that fits better.",
            "Give each user one community: the paper's model, by belief propagation."
        );
        Func<string?> pin = verb.Text(
            "--pin",
            "pages|users|FILE",
            "Fix a side's labels, or those of a table with side, id and label."
        );
        Func<int> seed = verb.Seed();
        return () =>
            (
                new()
                {
                    K = k() is > 0 and int given ? given : null,
                    Covariates = covariates(),
                    Connectivity = connectivity() ?? default,
                    Likelihood = likelihood() ?? default,
                    Start = start() ?? default,
                    DegreeCorrection = !uncorrected(),
                    Regularization = regularization() ?? 0,
                    Weights = weights(),
                    Shares = shares(),
                    Seed = seed(),
                },
                pin()
            );
    }

    /// <summary>A switch and its opposite; null if neither is given.</summary>
    private static Func<bool?> Either(this Verb verb, string name, string forHelp, string againstHelp)
    {
        Func<bool> isFor = verb.Switch($"--{name}", forHelp);
        Func<bool> isAgainst = verb.Switch($"--no-{name}", againstHelp);
        return () =>
            isFor() && isAgainst() ? throw new InvalidDataException($"Give --{name} or --no-{name}, and not both.")
            : isFor() || isAgainst() ? isFor()
            : null;
    }

    /// <summary>The size of a study.</summary>
    public static (Func<double[]?> Levels, Func<int?> Replicates) Study(this Verb verb, string levelsHelp)
    {
        Func<double[]?> levels = verb.List(
            "--levels",
            "X,X",
            levelsHelp,
            Verb.ParseNumber,
            "numbers with commas between them"
        );
        Func<int?> replicates = verb.Whole("--replicates", "The draws at each level. Default: 50.", most: 100_000);
        return (levels, replicates);
    }
}
