using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Reports.Tests;

public sealed class WordingTests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Communities_are_named_by_labels_then_countries_then_pages_and_lie_where_their_members_do()
    {
        var fitted = _files.Fitted(
            "page,user\na,1\na,2\nb,3\nc,4\nd,5\n",
            users: "id,label,lat,lon\n1,,-33.9,151.2\n2,,-36.8,174.7\n3,Chess,48.9,2.3\n4,Chess,35.7,139.7\n5,,,\n",
            [
                [0, 1, 2, 3],
                [0, 0, 1, 2, 3],
            ]
        );
        CommunityWording wording = new(fitted.Network, fitted.Facts);
        CommunityTree tree = new(fitted.Network, fitted.Levels, fitted.K, wording.Describe);
        var communities = Community.Of(fitted, tree);

        Assert.Equal(
            ["edited from Australia and New Zealand", "edited from France", "edited from Japan", "around d"],
            tree.Top.Select(one => one.Name)
        );
        Assert.Equal(new GeoPoint(-33.9, 151.2).Longitude, communities[0].Centre!.Value.Longitude, 6);
    }

    [Fact]
    public void A_word_of_the_titles_names_a_community_unless_all_have_it()
    {
        static string[] Titles(string word) => [.. Enumerable.Range(1, 5).Select(at => $"The {word} {at}")];

        Assert.Equal(
            ["“battle”, like The battle 1", "around The 1"],
            CommunityNames.Of([[], []], [Titles("battle"), [.. Titles("").Select(one => one.Replace("  ", " "))]])
        );
    }
}
