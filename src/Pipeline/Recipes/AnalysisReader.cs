using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Model;

namespace MbiSbm.Pipeline;

/// <summary>Reads the tables of a recipe that come after ingesting.</summary>
internal static class AnalysisReader
{
    public static AnalysisSettings Read(
        RecipeTable root,
        string fileName,
        IngestPlan? ingest,
        NetworkInput? network,
        Action<string> warn
    )
    {
        string[] pageLabels = [.. ingest?.Sources.Select(source => source.Label).OfType<string>().Distinct() ?? []];
        RecipeTable graph = root.Inner("graph");
        RecipeTable labels = root.Inner("labels");
        if (root.Has("labels") && ingest?.Geolocation is null)
        {
            throw root.Error("labels", "goes by users' countries, so it needs a [geolocation].");
        }

        string[] named =
        [
            .. pageLabels
                .Union(labels.Keys.Where(key => key != "by"))
                .Union(network?.LabelNames.Concat(network.PageLabels.Select(run => run.Label)) ?? []),
        ];
        RecipeTable model = root.Inner("model");
        RecipeTable report = root.Inner("report");
        RecipeTable paper = report.Inner("paper");
        RecipeTable names = report.Inner("names");
        ModelSettings settings = new(
            Model(model, named.Length) with { Seed = root.Whole("seed", 0) ?? 1 },
            model.Text("pin") is { } pin
                ? PinSettings.Parse(pin, () => RecipePaths.ExistingFile(model, "pin")!, warn)
                : null
        );
        if (ingest is not null)
        {
            CheckEditors(model, "pin", settings.Pin?.Nodes.Where(pin => pin.IsNamedUser).Select(pin => pin.Id) ?? []);
        }

        return new(
            root.Text("name") ?? fileName,
            new(
                graph.Choice<Editors>("editors") ?? default,
                graph.Whole("core", 0) ?? 2,
                root.Has("labels") ? LabelsReader.Read(labels, pageLabels) : null
            )
            {
                Components = graph.Choice<KeptComponents>("components") ?? default,
                UserCovariates = graph.Choices<UserCovariate>("user_covariates"),
                MinEdits = graph.Whole("min_edits", 1),
                MaxUserPages = graph.Whole("max_user_pages", 1),
                Minor = graph.Flag("minor"),
                Reverts = graph.Flag("reverts"),
                Bots = graph.Flag("bots"),
            },
            settings
        )
        {
            KOfLabels =
                model.Has("k")
                || (named.Length < 2 && ingest?.Sources.Any(source => source.PageTable is not null) != true)
                    ? null
                    : named,
            Compare = model.Choices<Method>("compare") ?? [Method.Bisc, Method.Kmeans],
            Studies = Studies(root.Inner("studies")),
            StudiesFilters =
                root.Inner("studies").Flag("filters") != true ? null
                : ingest is not null ? true
                : throw root.Inner("studies").Error("filters", "builds the network again, so it needs a [[source]]."),
            Synthetic = root.Flag("synthetic") ?? false,
            EditorNames =
                report.Flag("editor_names") != true ? null
                : ingest is not null ? true
                : throw report.Error("editor_names", "takes the names from a store, so it needs a [[source]]."),
            Slices =
                !root.Has("slices") ? null
                : ingest is not null ? SliceSettings.Read(root.Inner("slices"))
                : throw root.Error("slices", "cuts the edits of a store by their times, so it needs a [[source]]."),
            Names = report.Has("names") ? names.Keys.ToDictionary(title => title, title => names.Text(title)!) : null,
            Paper = paper.Keys.ToDictionary(key => key, key => paper.Number(key, 0, 1)!.Value),
            Credits =
            [
                .. report.Texts("credits") ?? [],
                .. labels.Text("by") == "language" ? [LabelsReader.Credit] : Array.Empty<string>(),
            ],
        };
    }

    /// <summary>The error names no entry, since it may reach a log.</summary>
    public static void CheckEditors(RecipeTable table, string key, IEnumerable<string> editors)
    {
        if (editors.Index().FirstOrDefault(editor => !EditorSet.IsValid(editor.Item)) is (int index, not null))
        {
            throw table.Error(
                key,
                $"must name accounts, addresses or ranges such as 192.0.2.0/24. Name {index + 1} is none."
            );
        }
    }

    private static FitOptions Model(RecipeTable table, int labels) =>
        new()
        {
            K = table["k"] switch
            {
                null => labels > 1 ? labels : null,
                string word when word.Equals("auto", StringComparison.OrdinalIgnoreCase) => null,
                long or string and [>= '0' and <= '9', ..] => table.Whole("k", 1, FitOptions.MostCommunities),
                _ => throw table.Error("k", "must be a whole number or \"auto\"."),
            },
            Method = table.Choice<Method>("method") ?? default,
            Covariates = table.Choice<Covariates>("covariates"),
            Connectivity = table.Choice<Connectivity>("connectivity") ?? default,
            DegreeCorrection = table.Flag("degree_correction") ?? true,
            Likelihood = table.Choice<Likelihood>("likelihood") ?? default,
            Start = table.Choice<Start>("start") ?? default,
            Regularization = table.Number("regularization", 0, FitOptions.MostRegularization) ?? 0,
            Weights = table.Flag("weights"),
            Shares = table.Flag("shares"),
        };

    /// <summary>A study is asked for with true or with its levels.</summary>
    private static StudySettings[] Studies(RecipeTable table)
    {
        int? replicates = table.Whole("replicates", 1, 100_000);
        Method[]? methods = table.Choices<Method>("methods");
        string[] names = [StudySpec.Subsample, StudySpec.Noise];
        return
        [
            .. names
                .Where(name =>
                    names.Append("filters").Any(table.Has)
                        ? table[name] is not (null or false or List<TomlValue> { Count: 0 })
                        : table.Keys.Any()
                )
                .Select(name => new StudySettings(
                    name,
                    table[name] is bool ? null : table.Numbers(name, 0, name == StudySpec.Noise ? 1000 : 1),
                    replicates,
                    methods
                )),
        ];
    }
}
