using CsvHelper;

namespace MbiSbm.Input.Tests;

public sealed class RecordsTests
{
    [Theory]
    [InlineData(",")]
    [InlineData("\t")]
    [InlineData(" ")]
    public void Splitting_plain_lines_agrees_with_the_parser_on_random_text(string delimiter)
    {
        string[] pieces =
        [
            "a",
            "é b",
            " ",
            "\t",
            delimiter,
            delimiter,
            "\n",
            "\r\n",
            "\r",
            $"{delimiter}\"x\"\"\ny\r,\"{delimiter}",
        ];
        static bool HoldsData(string[] fields) => fields.Any(field => field.Length > 0);
        for (var seed = 0; seed < 500; seed++)
        {
            var text = string.Concat(new Random(seed).GetItems(pieces, 40));
            using CsvParser parser = new(new StringReader(text), DelimitedLayout.Configuration(delimiter));
            using Records records = new(
                new StringReader(text),
                DelimitedLayout.Configuration(delimiter),
                problem => new InvalidDataException(problem)
            );

            Assert.Equal(
                All(() => parser.Read() ? parser.Record : null).Where(HoldsData),
                All(records.Next).Where(HoldsData)
            );
        }
    }

    [Fact]
    public void Texts_keep_their_numbers_as_the_index_grows()
    {
        TextIndex index = new();
        string[] texts = ["", new('é', 2_000_000), .. Enumerable.Range(0, 50_000).Select(number => $"text {number}")];

        Assert.Equal(Enumerable.Range(0, texts.Length), texts.Select(text => index.Add(text)).ToArray());
        Assert.Equal(texts, texts.Select(text => index.Texts[index.Add(text)]));
        Assert.Equal(-1, index.Find("another"));
    }

    private static List<string[]> All(Func<string[]?> next)
    {
        List<string[]> rows = [];
        while (next() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
