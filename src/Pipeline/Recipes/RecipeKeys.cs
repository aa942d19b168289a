namespace MbiSbm.Pipeline;

/// <summary>Every key that a recipe may hold, by table. A test holds docs/recipes.md to this.</summary>
internal static class RecipeKeys
{
    public static IReadOnlyDictionary<string, string[]> ByTable { get; } =
        new Dictionary<string, string>
        {
            [""] =
                "name seed contact synthetic window source network geolocation labels graph model studies report "
                + "endpoints http schedule slices",
            ["window"] = "from to last",
            ["source"] =
                "wiki api index label files dump titles titles_file category depth top_edited cities list_page column "
                + "coordinates features page_table namespaces history time_zone date_order encoding columns duplicates",
            ["source.dump"] = "kind date",
            ["source.top_edited"] = "from to per_month editors",
            ["source.cities"] = "country min_population limit classes",
            ["network"] = "path url sha256 coordinates encoding label_names page_labels",
            ["network.page_labels"] = "label count",
            ["geolocation"] = "provider mmdb ranges encoding columns",
            ["graph"] = "editors core components user_covariates exclude_editors exclude_pages min_edits "
                + "max_user_pages minor reverts bots",
            ["model"] =
                "k method compare covariates connectivity degree_correction likelihood start regularization weights "
                + "shares pin",
            ["slices"] = "every width",
            ["studies"] = "subsample noise filters replicates methods",
            ["report"] = "paper credits editor_names names",
            ["report.paper"] = "both pages users none bisc",
            ["endpoints"] = "analytics dumps sparql db_ip ip_api",
            ["http"] = "timeout attempts requests_per_minute token_host",
            ["schedule"] = "keep prune",
        }.ToDictionary(table => table.Key, table => table.Value.Split(' '));
}
