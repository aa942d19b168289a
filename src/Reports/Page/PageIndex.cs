using System.IO.Compression;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>What the report's scripts know of the communities and the pages. It can stand in script elements.</summary>
/// <param name="Json">
/// The communities, the beginnings of addresses, and a row for each of the most connected pages.
/// </param>
/// <param name="Others">The other pages' titles and communities, packed. They are unpacked at the first search.</param>
/// <param name="Notes">What it leaves out.</param>
internal sealed record PageIndex(string Json, string Others, string?[] Notes)
{
    public const int MostPages = 50_000;

    /// <summary>The bytes of the rows, which a browser must parse before it shows the page.</summary>
    private const int MostBytes = 8_000_000;

    /// <summary>The characters of the other pages' titles, before they are packed.</summary>
    private const int MostOtherText = 48_000_000;

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static PageIndex Of(FittedNetwork fitted, TreeIndex tree, SliceResults? slices)
    {
        Network network = fitted.Network;
        int[] all =
            [.. Enumerable.Range(0, network.Pages.Count).OrderByDescending(page => network.Degree(Side.Page, page))];
        int[] pages = [.. all.Take(MostPages)];
        while (true)
        {
            Neighbours neighbours = Neighbours.Of(network, pages);
            string json = Serialize(fitted, tree, slices, pages, neighbours);
            int bytes = Encoding.UTF8.GetByteCount(json);
            if (bytes > MostBytes && pages.Length > 0)
            {
                pages = pages[..(int)(0.97 * pages.Length * MostBytes / bytes)];
                continue;
            }

            long text = 0;
            int[] others =
                [
                    .. all.Skip(pages.Length)
                    .TakeWhile(page => (text += network.Pages.Utf8Id(page).Length) < MostOtherText),
                ];
            int held = pages.Length + others.Length;
            return new(
                json,
                Packed(network, tree, others),
                [
                    pages.Length < all.Length
                        ? Invariant($"This file holds the {pages.Length:N0} most connected of the {all.Length:N0} ")
                            + "pages in full, and "
                            + (held < all.Length ? Invariant($"{others.Length:N0} others") : "the others")
                            + " with their communities alone. nodes.csv has them all."
                        : null,
                    neighbours.MostPagesOfUser is { } most
                        ? Invariant($"Users of more than {most:N0} of these pages are not counted as shared.")
                        : null,
                    tree.IsCut ? "The smallest parts of some communities are left out. levels.csv has them." : null,
                ]
            );
        }
    }

    /// <summary>A line for each page, with its community, its users and its id, in gzip and then base 64.</summary>
    private static string Packed(Network network, TreeIndex tree, int[] pages)
    {
        using MemoryStream packed = new();
        using (StreamWriter lines = new(new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true)))
        {
            foreach (int page in pages.Order())
            {
                string id = Encoding.UTF8.GetString(network.Pages.Utf8Id(page)).Replace('\n', ' ');
                lines.Write(Invariant($"{tree.Leaves[page]} {network.Degree(Side.Page, page)} {id}\n"));
            }
        }

        return pages.Length == 0 ? "" : Convert.ToBase64String(packed.ToArray());
    }

    private static string Serialize(
        FittedNetwork fitted,
        TreeIndex tree,
        SliceResults? slices,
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
                tree.Leaves[page],
                Math.Round(fitted.Confidence[0][page], 3),
                fitted.Stability?[0][page],
                fitted.Network.Degree(Side.Page, page),
                .. neighbours.Lists[position].SelectMany(one => (object[])[one.Page, one.Shared]),
            ];
        object?[][] rows = [.. pages.Select(Row)];
        object? overTime = slices is null
            ? null
            : new
            {
                periods = FlowFigure.Labels(slices.Periods),
                names = Period.Names(slices.Periods),
                paths = pages.Select(page => slices.Paths.GetValueOrDefault(fitted.Network.Pages[page].Id) ?? []),
            };
        object index = new { branches = tree.Rows(), sites = sites.Keys, rows, overTime };
        return JsonSerializer.Serialize(index, Compact).Replace("<", "\\u003C", StringComparison.Ordinal);
    }
}
