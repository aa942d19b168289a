using MbiSbm.Graph;

namespace MbiSbm.Pipeline.Tests;

public sealed class FeatureTests : IDisposable
{
    private readonly Workshop _shop = new();

    private TempFolder Files => _shop.Files;

    public void Dispose() => _shop.Dispose();

    [Fact]
    public void Each_hour_of_the_calendar_counts_once_for_every_kind_of_editor()
    {
        Files.Write(
            "e.csv",
            """
            title,user,timestamp
            A,192.0.2.1,2016-01-01T09:00:01Z
            B,192.0.2.1,2016-01-01T09:59:59Z
            A,192.0.2.1,2016-01-02T09:10:00Z
            A,~2026-12345-67,2016-01-03T23:10:00Z
            A,Account,2016-01-04T00:10:00Z
            """
        );
        const string Graph = "[graph]\ncore = 1\neditors = 'all'\nuser_covariates = ['hours']";

        _shop.Run(Graph, "--until graph").Succeeded();
        Assert.Equal(
            "id,feature,value\n1,hour 09,2\n2,hour 23,1\n3,hour 00,1\n",
            Files.Read("out/network/user_features.csv")
        );

        Files.Write("e.csv", Files.Read("e.csv").Replace("T23:", "T22:"));
        _shop.Run(Graph, "--until graph").Succeeded();
        Assert.Contains("2,hour 22,1", Files.Read("out/network/user_features.csv"));
    }

    [Fact]
    public void A_table_and_the_titles_give_pages_labels_covariates_and_features()
    {
        var rows = Enumerable
            .Range(0, 12)
            .Select(page =>
                $"\"{History.Title(page).Replace(' ', '_')}\",{page / 6},{page},k{page / 6},f{page / 6},2,n"
            );
        Files.Write(
            "pages.csv",
            string.Join('\n', ["title,label,x_size,c_kind,feature,value,note", .. rows, "Page 1,,,,f0,3,"])
        );

        var said = _shop.Run("page_table = 'pages.csv'\nfeatures = ['title_words']").Succeeded();

        var pages = NetworkFile.Read(Files["out/network"]).Pages;
        var page = pages.Index().Single(one => one.Item.Id == "en:Page 1");
        Assert.Equal(
            ("0", 1, "k0"),
            (page.Item.Label, page.Item.Features.Single(), pages.Categories.Single().Values[page.Index])
        );
        Assert.Equal(
            [new(page.Index, "f0", 5), new FeatureCount(page.Index, "word: page")],
            pages.Counts!.Of(page.Index)
        );
        Assert.Contains("not used: \"note\"", said.Error);
        Assert.Equal(2, Files.Json("out/fits/fit.json").GetProperty("k").GetInt32());
        File.Delete(Files["pages.csv"]);
        _shop.Tool.Run("prune @out").Succeeded();
        _shop.Tool.Run("verify @out").Succeeded();
    }

    [Fact]
    public void Simulated_words_and_categories_go_through_a_recipe_a_study_an_export_and_a_bundle()
    {
        _shop
            .Tool.Run(
                "simulate --k 3 --degree 3 --page-dimension 0 --user-dimension 0 --user-words 20 --categories 4 --out "
                    + "@net"
            )
            .Succeeded();

        _shop
            .Tool.RunRecipe("[network]\npath = 'net'\n[model]\nk = 3\n[studies]\nsubsample = [0.5]\nreplicates = 2")
            .Succeeded();
        _shop.Tool.Run("export @out --out @net.graphml").Succeeded();
        _shop.Tool.Run("export @out --format bundle --out @bundle").Succeeded();

        var fit = Files.Json("out/fits/fit.json");
        Assert.Equal(Files.Read("net/user_features.csv"), Files.Read("bundle/network/user_features.csv"));
        Assert.All(
            fit.GetProperty("marks").EnumerateArray(),
            marks => Assert.NotEmpty(marks.GetProperty("features").EnumerateArray())
        );
        Assert.InRange(
            fit.GetProperty("contributions").EnumerateArray().Last().GetProperty("moved").GetDouble(),
            0.1,
            1
        );
        Assert.Matches(@"\nbp,users,0.5,[0-9.]+,0\.[5-9]", Files.Read("out/studies/subsample/summary.csv"));
        Assert.All(["attr.name=\"c_1\"", "{\"w1\":"], text => Assert.Contains(text, Files.Read("net.graphml")));
        _shop.Tool.Run("verify @bundle").Succeeded();
    }

    [Fact]
    public void Real_hours_tell_the_continents_apart()
    {
        _shop
            .Tool.RunRecipe(
                $"""
                [[source]]
                wiki = 'en'
                files = '{Parts.Data("five-wikis/en")}'
                namespaces = 'all'
                [geolocation]
                mmdb = ['{Parts.CityDatabase("geolite2-city-ipv4.mmdb")}', '{Parts.CityDatabase(
                    "geolite2-city-ipv6.mmdb"
                )}']
                [labels]
                Americas = ['US', 'CA']
                Europe = ['NL', 'DE', 'BE', 'NO', 'UA', 'CH', 'IE', 'GB', 'IT', 'SE']
                Pacific = ['AU', 'NZ', 'JP']
                [graph]
                user_covariates = ['hours']
                """
            )
            .Succeeded();

        Assert.DoesNotContain("lat", File.ReadLines(Files["out/network/users.csv"]).First());
        Assert.InRange(Files.Json("out/fits/fit.json").GetProperty("misclassification").GetDouble(), 0, 0.12);
    }

    [Fact]
    public void Real_edits_by_temporary_accounts_show_three_rhythms()
    {
        Dictionary<string, int> numbers = [];
        string Account(string address) =>
            $"~2026-{numbers[address] = numbers.GetValueOrDefault(address, numbers.Count)}";
        foreach (var file in Directory.GetFiles(Parts.Data("five-wikis/en")).Order())
        {
            using var text = Input.TextFile.Open(file, System.Text.Encoding.UTF8);
            Files.Write(
                $"en/{Path.GetFileNameWithoutExtension(file)}.txt",
                System.Text.RegularExpressions.Regex.Replace(
                    text.ReadToEnd(),
                    @"\b\d{1,3}(\.\d{1,3}){3}\b|\b[0-9A-F]{4}(:[0-9A-F]{1,4}){7}\b",
                    address => Account(address.Value)
                )
            );
        }

        _shop
            .Run(
                "namespaces = 'all'\n[graph]\neditors = 'all'\nuser_covariates = ['hours']\n[model]\nk = 3",
                files: "'en'"
            )
            .Succeeded();

        int[] starts =
        [
            .. File.ReadLines(Files["out/report/tables/marks.csv"])
                .Skip(1)
                .Select(line => int.Parse(line.Split(',')[1][..2]))
                .Order(),
        ];
        Assert.Equal(0, _shop.Count("ip_editors"));
        Assert.All(
            [starts[1] - starts[0], starts[2] - starts[1], starts[0] + 24 - starts[2]],
            apart => Assert.InRange(apart, 5, 14)
        );
        Assert.True(File.Exists(Files["out/report/figures/rhythms.svg"]));
    }
}
