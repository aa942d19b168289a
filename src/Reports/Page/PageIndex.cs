using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>What the report's script knows of the pages, as JSON that can stand in a script element.</summary>
/// <param name="Json">The communities, the beginnings of addresses, and a row for each page that finder.js
/// names.</param>
/// <param name="Notes">What it leaves out.</param>
internal sealed record PageIndex(string Json, string?[] Notes)
{
    public const int MostPages = 50_000;

    /// <summary>With the rest of the report, this stays below 10 MB.</summary>
    private const int MostBytes = 8_000_000;

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static PageIndex Of(FittedNetwork fitted, IReadOnlyList<string> names)
    {
        Network network = fitted.Network;
        int[] pages =
        [
            .. Enumerable
                .Range(0, network.Pages.Count)
                .OrderByDescending(page => network.Degree(Side.Page, page))
                .Take(MostPages),
        ];
        while (true)
        {
            Neighbours neighbours = Neighbours.Of(network, pages);
            string json = Serialize(fitted, names, pages, neighbours);
            int bytes = Encoding.UTF8.GetByteCount(json);
            if (bytes > MostBytes && pages.Length > 0)
            {
                pages = pages[..(int)(0.97 * pages.Length * MostBytes / bytes)];
                continue;
            }

            return new(
                json,
                [
                    pages.Length < network.Pages.Count
                        ? Invariant($"This file holds the {pages.Length:N0} most connected of the ")
                            + Invariant($"{network.Pages.Count:N0} pages. communities.csv has them all.")
                        : null,
                    neighbours.MostPagesOfUser is { } most
                        ? Invariant($"Users of more than {most:N0} of these pages are not counted as shared.")
                        : null,
                ]
            );
        }
    }

    private static string Serialize(
        FittedNetwork fitted,
        IReadOnlyList<string> names,
        int[] pages,
        Neighbours neighbours
    )
    {
        OrderedDictionary<string, int> sites = [];
        object? Address(Node page)
        {
            // Most addresses are a site's beginning and the title after the wiki's name.
            string title = Uri.EscapeDataString(page.Id[(page.Id.IndexOf(':') + 1)..].Replace(' ', '_'));
            string? url = Link.To(page).Url;
            if (url is null || !url.EndsWith(title, StringComparison.Ordinal))
            {
                return url ?? (object)-1;
            }

            sites.TryAdd(url[..^title.Length], sites.Count);
            return sites[url[..^title.Length]];
        }

        object?[] Row(int page, int position) =>
            [
                fitted.Network.Pages[page].Id,
                Address(fitted.Network.Pages[page]),
                fitted.Community(Side.Page, page),
                fitted.Stability is null ? null : fitted.Subcommunities[0][page] + 1,
                Math.Round(fitted.Confidence[0][page], 3),
                fitted.Stability?[0][page],
                fitted.Network.Degree(Side.Page, page),
                .. neighbours.Lists[position].SelectMany(one => (object[])[one.Page, one.Shared]),
            ];

        object?[][] rows = [.. pages.Select(Row)];
        object index = new
        {
            communities = names.Select((name, number) => new { name, colour = Palette.Hex(number) }),
            sites = sites.Keys,
            rows,
        };
        return JsonSerializer.Serialize(index, Compact).Replace("<", "\\u003C", StringComparison.Ordinal);
    }
}
