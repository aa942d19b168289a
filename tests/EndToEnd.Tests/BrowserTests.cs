using System.Text.RegularExpressions;
using PuppeteerSharp;

namespace MbiSbm.EndToEnd.Tests;

public sealed class BrowserTests(BrowserTests.Demo demo) : IClassFixture<BrowserTests.Demo>
{
    private const string Found = ".search .finder > table td.pages";

    /// <summary>Each title, and what someone would type to find it.</summary>
    private static readonly (string Title, string Query)[] Titles =
    [
        ("J. J. O'Kelly", "jj okelly"),
        ("西藏", "藏"),
        ("Москва", "моск"),
        ("São_Paulo", "paulo sao"),
        ("ירושלים", "ירוש"),
        ("</script><img src=x>", "img"),
        ("<!--<script>alert(1)", "alert"),
        ("A & \"B\" 'c' %_#", "%"),
        ("=1+1", "1+1"),
        ("Willie O'Dea", "O’Dea"),
        ("W. T. Cosgrave", "Cosgrave, W.T."),
    ];

    [Theory]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(360, false)]
    [InlineData(360, true)]
    public async Task A_reader_searches_opens_a_community_sorts_and_zooms(int width, bool byKeyboard)
    {
        await using var browser = await Browser.OpenAsync(demo.Files["out/report/index.html"], width);
        var page = browser.Page;
        var wanted = File.ReadLines(demo.Files["out/fits/communities.csv"])
            .Select(line => line.Split(','))
            .Last(row => row[0] == "page");

        await page.TypeAsync(".search input", wanted[1]);
        await browser.UseAsync($"{Found} button", byKeyboard);
        Assert.Equal([wanted[1]], await browser.TextsAsync(".card h3"));
        Assert.StartsWith($"{wanted[2]} ", (await browser.TextsAsync(".card dd"))[0]);
        Assert.Equal(5, (await browser.TextsAsync(".card td.pages")).Length);

        var panel = $"#community-{wanted[2]}";
        Assert.Empty(await browser.TextsAsync($"{panel} figure"));
        await browser.UseAsync(".card dd a", byKeyboard);
        Assert.Single(await browser.TextsAsync($"{panel} .months_{wanted[2]}"));

        async Task<int[]> Numbers(string cells) => [.. (await browser.TextsAsync(cells)).Select(int.Parse)];
        foreach (
            var (table, column) in new[] { ($"{panel} .finder > table", 4), ($"{panel} [data-table=typical_pages]", 2) }
        )
        {
            await browser.UseAsync($"{table} th:nth-child({column}) button", byKeyboard);
            var down = await Numbers($"{table} td:nth-child({column})");
            await browser.UseAsync($"{table} th:nth-child({column}) button", byKeyboard);
            var up = await Numbers($"{table} td:nth-child({column})");
            Assert.Equal(down.OrderDescending(), down);
            Assert.Equal(up.Order(), up);
            Assert.True(up[0] < down[0]);
        }

        Task<double[]> View() =>
            page.EvaluateExpressionAsync<double[]>(
                "document.querySelector('.world').getAttribute('viewBox').split(' ').map(Number)"
            );
        var home = await View();
        await browser.UseAsync("[aria-label='Zoom in']", byKeyboard);
        var zoomed = await View();
        await (byKeyboard ? PanByKeysAsync(browser) : DragAsync(browser));
        Assert.Equal(home[2] / 2, zoomed[2]);
        Assert.True((await View())[0] > zoomed[0]);

        await page.SelectAsync(".map select", "2");
        Assert.Equal(
            ["2"],
            await page.EvaluateExpressionAsync<string[]>(
                "[...new Set([...document.querySelectorAll('.world [data-community]')]"
                    + ".filter(e => getComputedStyle(e).display != 'none').map(e => e.dataset.community))]"
            )
        );
        await browser.CheckAsync();
    }

    [Fact]
    public async Task Titles_in_any_script_are_found_and_stay_text()
    {
        using Tool tool = new();
        tool.Files.Write(
            "net/edges.csv",
            TableForms.Clean([
                ["page", "user"],
                .. Titles.SelectMany(
                    (page, at) =>
                        Enumerable
                            .Range(0, 5)
                            .Select(user => (string[])[page.Title, $"Secret{user + (at < 5 ? 0 : 4)}"])
                ),
            ])
        );
        tool.Files.Write("net/pages.csv", "id,url\n西藏,javascript:alert(1)\n");
        tool.Run("fit @net --k 2 --out @fit").Succeeded();
        await using var browser = await Browser.OpenAsync(tool.Files["fit/report/index.html"], 360);

        foreach (var (title, query) in Titles)
        {
            await browser.Page.EvaluateExpressionAsync("document.querySelector('.search input').select()");
            await browser.Page.TypeAsync(".search input", query);
            Assert.Equal([title], await browser.TextsAsync(Found));
            await browser.Page.Keyboard.PressAsync("Enter");
            Assert.Equal([title], await browser.TextsAsync(".card h3"));
        }

        List<string> typical = [];
        foreach (int circle in new[] { 1, 2 })
        {
            await browser.UseAsync($".explorer g:nth-of-type({circle})", byKeyboard: true);
            typical.AddRange(await browser.TextsAsync(".members > :first-child li"));
        }

        Assert.Equal(Titles.Select(page => page.Title).Order(), typical.Order());
        Assert.DoesNotMatch("Secret|javascript:", tool.Files.Read("fit/report/index.html"));
        await browser.CheckAsync();
    }

    [Theory]
    [InlineData(1200, 15)]
    [InlineData(360, 6)]
    public async Task The_map_leads_by_keyboard_through_many_communities(int width, int room)
    {
        using Tool tool = new();
        tool.Files.Write(
            "net.csv",
            "page,user\n" + string.Concat(Enumerable.Range(0, 40 * 36).Select(at => $"P{at / 6},{at / 36}-{at % 6}\n"))
        );
        tool.Run("fit @net.csv --k 40 --out @fit").Succeeded();
        await using var browser = await Browser.OpenAsync(tool.Files["fit/report/index.html"], width);

        await browser.Page.TypeAsync("[data-table=communities] input", "nothing");
        Assert.Equal(["No row matches."], await browser.TextsAsync("[data-table=communities] [role=status]"));
        Assert.Equal(room, (await browser.TextsAsync("header .explorer .badge")).Length);
        await browser.UseAsync(".explorer g.rest", byKeyboard: true);
        await browser.Page.Keyboard.PressAsync("Enter");
        Assert.Contains($"› Level 1: {room} around P", Assert.Single(await browser.TextsAsync(".explorer .trail")));
        Assert.NotEmpty(await browser.TextsAsync(".members > :last-child li"));
        await browser.CheckAsync();
        await browser.Page.Keyboard.PressAsync("Escape");
        Assert.Equal(["All communities"], await browser.TextsAsync(".explorer .trail"));
    }

    [Theory]
    [InlineData(1280, "light")]
    [InlineData(1280, "dark")]
    [InlineData(360, "dark")]
    public async Task Tab_walks_the_whole_page_and_it_has_no_barriers(int width, string theme)
    {
        await using var browser = await Browser.OpenAsync(demo.Files["out/report/index.html"], width);
        var page = browser.Page;
        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = theme }]);
        await page.EvaluateExpressionAsync("addEventListener('keydown', e => window.lost ||= e.defaultPrevented)");
        await page.ClickAsync("#community-1 summary");
        await page.ClickAsync(".explorer g");
        foreach (string key in (string[])["PageDown", "F5", "c"])
        {
            await page.Keyboard.PressAsync(key);
        }

        int presses = 0;
        while (!await page.EvaluateExpressionAsync<bool>("!!document.activeElement.closest('#repeat')"))
        {
            await page.Keyboard.PressAsync("Tab");
            Assert.InRange(++presses, 1, 600);
        }

        Assert.False(await page.EvaluateExpressionAsync<bool>("window.lost"));
        Assert.Empty(await browser.BarriersAsync());
    }

    [Fact]
    public async Task The_first_screen_answers_and_back_undoes_a_step()
    {
        await using var browser = await Browser.OpenAsync(demo.Files["out/report/index.html"], 1280);
        var page = browser.Page;
        async Task Back(string until)
        {
            await page.EvaluateExpressionAsync("history.back()");
            await page.WaitForExpressionAsync(until);
        }

        Assert.StartsWith("The communities are", (await browser.TextsAsync(".verdict strong"))[0]);
        var table = await (await page.QuerySelectorAsync("header table")).BoundingBoxAsync();
        Assert.InRange(table.Y + table.Height, 1, 800);
        await browser.UseAsync(".explorer g", byKeyboard: true);
        await browser.UseAsync($"{Found} button", byKeyboard: true);
        await Back("document.querySelector('.card').hidden");
        Assert.Contains("Level 1", (await browser.TextsAsync(".explorer .trail"))[0]);
        await Back("document.querySelector('.explorer .trail').textContent == 'All communities'");
    }

    [Fact]
    public async Task A_pinch_zooms_the_map_and_reset_clears_its_filter()
    {
        await using var browser = await Browser.OpenAsync(demo.Files["out/report/index.html"], 360);
        var page = browser.Page;
        Task<double> Width() =>
            page.EvaluateExpressionAsync<double>("document.querySelector('.world').viewBox.baseVal.width");
        await page.SelectAsync(".map select", "2");
        double y = await page.EvaluateExpressionAsync<double>(
            "document.querySelector('.map [role=img]').scrollIntoView(), 60"
        );
        double home = await Width();
        foreach (var (type, apart) in new[] { ("touchStart", 20), ("touchMove", 40), ("touchMove", 80) })
        {
            var touchPoints = new[] { new { id = 0, x = 180 - apart, y }, new { id = 1, x = 180 + apart, y } };
            await page.Client.SendAsync("Input.dispatchTouchEvent", new { type, touchPoints });
        }

        await page.WaitForExpressionAsync($"document.querySelector('.world').viewBox.baseVal.width < {home / 2:0}");
        await browser.UseAsync(".map .controls button:last-child", byKeyboard: true);

        Assert.Equal(home, await Width());
        Assert.True(await page.EvaluateExpressionAsync<bool>("!document.querySelector('.marks [style*=none]')"));
    }

    [Fact]
    public async Task The_report_reads_without_scripts()
    {
        await using var browser = await Browser.OpenAsync(demo.Files["out/report/index.html"], 360, runsScripts: false);
        await browser.Page.ClickAsync("#community-1 summary");

        Assert.Empty(await browser.TextsAsync("input, button"));
        Assert.Equal(["Dutch", "Japanese", "Portuguese"], (await browser.TextsAsync("header td.pages")).Order());
        Assert.Equal(10, (await browser.TextsAsync("[data-table=typical_pages] td.pages")).Length);
        await browser.CheckAsync();
    }

    [Theory]
    [InlineData("out/report")]
    [InlineData("out/timeline")]
    [InlineData("diff/report")]
    public async Task Each_page_fits_a_phone_and_a_tablet_and_its_links_lead_to_files(string folder)
    {
        await using var browser = await Browser.OpenAsync(demo.Files[$"{folder}/index.html"], 360);
        await browser.Page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(e => e.open = true)");
        var links = Regex.Matches(demo.Files.Read($"{folder}/index.html"), "<a [^>]*href=\"([^#\"][^\"]*)\"");

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(File.Exists(demo.Files[$"{folder}/{link.Groups[1]}"]), link.Value));
        await browser.CheckAsync();
        await browser.Page.SetViewportAsync(new() { Width = 820, Height = 800 });
        await browser.CheckAsync();
    }

    private static async Task PanByKeysAsync(Browser browser)
    {
        await browser.Page.FocusAsync(".map [role=img]");
        await browser.Page.Keyboard.PressAsync("ArrowRight");
    }

    private static async Task DragAsync(Browser browser)
    {
        await browser.Page.HoverAsync(".map [role=img]");
        await browser.Page.Mouse.DownAsync();
        await browser.Page.Mouse.MoveAsync(40, 400, new() { Steps = 3 });
        await browser.Page.Mouse.UpAsync();
    }

    /// <summary>The demo, scheduled twice with its window moved, and the diff of the two.</summary>
    public sealed class Demo : IDisposable
    {
        private readonly Tool _tool = new() { Clock = new SkippingClock(new(2017, 1, 1, 12, 0, 0, TimeSpan.Zero)) };

        public Demo()
        {
            var recipe = _tool.Demo();
            foreach (var text in new[] { recipe, recipe.Replace("from = 2016-01", "from = 2016-02") })
            {
                Files.Write("recipe.toml", text);
                _tool.Run("schedule @recipe.toml --out @out --runs 1 --cron", "0 0 * * *").Succeeded();
            }

            _tool.Run("diff @out/snapshots/2017-01-02T000000Z @out --out @diff").Succeeded();
        }

        internal TempFolder Files => _tool.Files;

        public void Dispose() => _tool.Dispose();
    }
}
