using System.Collections.Concurrent;
using PuppeteerSharp;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>A real Chromium that can resolve no host, with one page open from a file.</summary>
internal sealed class Browser(IBrowser chromium, IPage page, string address) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _said = [];

    public IPage Page => page;

    public static async Task<Browser> OpenAsync(string file, int width, bool runsScripts = true)
    {
        var chromium = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Parts.Program("chromium"),
                Timeout = 120_000,
                Args =
                [
                    "--disable-quic",
                    "--disable-component-update",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        var page = await chromium.NewPageAsync();
        Browser browser = new(chromium, page, new Uri(file).AbsoluteUri);
        page.Console += (_, said) => browser._said.Enqueue(said.Message.Text);
        page.PageError += (_, said) => browser._said.Enqueue(said.Message);
        page.Request += (_, said) => browser._said.Enqueue(said.Request.Url);
        await page.SetViewportAsync(new() { Width = width, Height = 800 });
        await page.SetJavaScriptEnabledAsync(runsScripts);
        await page.GoToAsync(new Uri(file).AbsoluteUri);
        return browser;
    }

    /// <summary>The text of each visible element that matches.</summary>
    public Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).map(e => e.textContent)",
            selector
        );

    public async Task UseAsync(string selector, bool byKeyboard)
    {
        await page.WaitForSelectorAsync(selector);
        await (byKeyboard ? page.FocusAsync(selector) : page.ClickAsync(selector));
        await (byKeyboard ? page.Keyboard.PressAsync("Enter") : Task.CompletedTask);
    }

    /// <summary>
    /// Requires that the console stayed empty, only the page was requested, and nothing runs off its side.
    /// </summary>
    public async Task CheckAsync()
    {
        Assert.Equal([address], _said);
        Assert.Empty(
            await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('html, .scroll')].filter(e => e.scrollWidth > e.clientWidth + "
                    + "1).map(e => e.textContent)"
            )
        );
    }

    /// <summary>What axe-core finds against WCAG 2.1 at levels A and AA.</summary>
    public async Task<string[]> BarriersAsync()
    {
        await page.EvaluateExpressionAsync(
            File.ReadAllText(
                Parts.Needed(
                    Environment.GetEnvironmentVariable("MBISBM_TEST_AXE"),
                    "MBISBM_TEST_AXE names no axe.min.js; .ci/run fetches it."
                )
            )
        );
        return await page.EvaluateExpressionAsync<string[]>(
            "axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'] })"
                + ".then(found => found.violations.map(one => `${one.id}: ${one.nodes[0].html}`))"
        );
    }

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}
