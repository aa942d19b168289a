namespace MbiSbm.Reports.Tests;

public sealed class PrintingTests : IDisposable
{
    private readonly TempFolder _files = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("Łódź")]
    [InlineData("Москва")]
    [InlineData("ירושלים")]
    [InlineData("القاهرة")]
    public void Poppler_reads_a_name_back_from_an_embedded_font(string name)
    {
        Assert.Contains(name, Printed(name, null).Normalize(System.Text.NormalizationForm.FormKC));
        Assert.Matches(@"DejaVu.* yes +\w+ +yes", Child.Run(Parts.Program("pdffonts"), _files["a.pdf"]).Output);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("ї", "і")]
    [InlineData("ệ", "ê")]
    public void A_letter_that_is_built_in_two_steps_has_all_its_ink(string letter, string simpler)
    {
        long Ink(string name)
        {
            Printed(name, null);
            Child.Run(Parts.Program("pdftoppm"), "-gray", "-singlefile", _files["a.pdf"], _files["a"]).Succeeded();
            return File.ReadAllBytes(_files["a.pgm"]).Sum(grey => 255L - grey);
        }

        Assert.True(Ink(letter) > Ink(simpler));
    }

    [Fact]
    public void Another_script_needs_the_users_font_or_gives_way_to_the_number()
    {
        const string Font = "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf";

        Assert.Equal("1", Printed("東京", null).Trim());
        Assert.Contains(Typeface.Variable, Assert.Single(_warnings));
        Assert.Contains("東京", Printed("東京", Parts.Needed(File.Exists(Font) ? Font : null, $"There is no {Font}.")));
        Assert.Throws<InvalidDataException>(() => Printed("東京", _files.Write("font.ttf", "no font")));
    }

    [Fact]
    public void A_figure_has_the_same_bytes_each_time()
    {
        Printed("Łódź", null);
        byte[] first = File.ReadAllBytes(_files["a.pdf"]);
        Printed("Other letters", null);
        Printed("Łódź", null);

        Assert.Equal(first, File.ReadAllBytes(_files["a.pdf"]));
    }

    private string Printed(string name, string? font)
    {
        Figure figure = new("a", "", NodeMarks.WithKey("", 10, [0], [name]), [], []);
        figure.Write(_files.Root, new(font, _warnings.Add));
        return Child.Run(Parts.Program("pdftotext"), _files["a.pdf"], "-").Succeeded().Output;
    }
}
