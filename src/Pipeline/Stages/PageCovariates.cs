using System.Globalization;
using System.Text.RegularExpressions;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>What a dataset's sources know of their pages: labels, covariates and features.</summary>
internal sealed partial class PageCovariates
{
    /// <summary>Thai, Lao, kana and Chinese characters.</summary>
    private const string Unspaced = @"\u0E00-\u0EFF\u3040-\u30FF\u3400-\u9FFF";

    private readonly Dictionary<string, PageFacts> _facts;
    private readonly List<string?>[] _categories;
    private readonly string[] _categoryNames;
    private readonly List<FeatureCount> _counts = [];
    private int _pages;

    public PageCovariates(Scope scope, Store store)
    {
        _facts = scope
            .Sources.SelectMany(source => source.Facts)
            .Distinct()
            .ToDictionary(key => key, key => PageFacts.Read(store, key));
        string[] Named(Func<PageFact, IEnumerable<string?>> names) =>
            [
                .. _facts
                    .Values.SelectMany(facts => facts.Pages)
                    .SelectMany(names)
                    .OfType<string>()
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ];

        Labels = [.. scope.Sources.Select(source => source.Label).OfType<string>().Union(Named(page => [page.Label]))];
        NumberNames = Named(page => page.Numbers.Keys);
        _categoryNames = Named(page => page.Categories.Keys);
        _categories = Array.ConvertAll(_categoryNames, _ => new List<string?>());
    }

    /// <summary>Every label that a page may have.</summary>
    public string[] Labels { get; }

    public string[] NumberNames { get; }

    /// <summary>A table's label goes before the source's.</summary>
    public string? LabelOf(DatasetPage page) =>
        FactsOf(page).Select(fact => fact.Label).FirstOrDefault(label => label is not null) ?? page.Source.Label;

    /// <summary>Notes the next page of the network, and returns its numbers.</summary>
    public double[] Add(DatasetPage page)
    {
        PageFact[] facts = FactsOf(page);
        for (int column = 0; column < _categoryNames.Length; column++)
        {
            _categories[column]
                .Add(
                    facts
                        .Select(fact => fact.Categories.GetValueOrDefault(_categoryNames[column]))
                        .FirstOrDefault(level => level is not null)
                );
        }

        foreach ((string feature, double count) in facts.SelectMany(fact => fact.Features))
        {
            _counts.Add(new(_pages, feature, count));
        }

        foreach (string word in page is { Source.TitleWords: true, IsPersonal: false } ? Words(page.Title) : [])
        {
            _counts.Add(new(_pages, $"word: {word}"));
        }

        _pages++;
        return Array.ConvertAll(
            NumberNames,
            name =>
                facts
                    .Select(fact => fact.Numbers.GetValueOrDefault(name, double.NaN))
                    .FirstOrDefault(double.IsFinite, double.NaN)
        );
    }

    /// <summary>
    /// The pages that were added, with their categories and counts. A feature of one page alone says nothing, and is
    /// left out.
    /// </summary>
    public NodeSet On(NodeSet pages)
    {
        Dictionary<string, int> holders = _counts.CountBy(count => count.Feature).ToDictionary();
        return _categoryNames
            .Zip(_categories)
            .Aggregate(pages, (nodes, column) => nodes.WithCategory(column.First, column.Second))
            .WithCounts(_counts.Where(count => holders[count.Feature] > 1));
    }

    /// <summary>Runs of letters in lower case. Scripts that write no spaces give each pair of characters.</summary>
    private static IEnumerable<string> Words(string title) =>
        Word()
            .Matches(title)
            .Select(word => word.Groups["word"].Value.ToLower(CultureInfo.InvariantCulture))
            .Distinct();

    private PageFact[] FactsOf(DatasetPage page) =>
        page.Source.Facts.Count == 0
            ? []
            : [.. page.Source.Facts.Select(key => _facts[key].Of(page)).OfType<PageFact>()];

    [GeneratedRegex($@"(?=(?<word>[{Unspaced}]{{2}}))|(?<word>[\p{{L}}\p{{M}}-[{Unspaced}]]{{2,}})")]
    private static partial Regex Word();
}
