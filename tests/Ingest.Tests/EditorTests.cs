namespace MbiSbm.Ingest.Tests;

public sealed class EditorTests
{
    [Theory]
    [InlineData("192.0.2.1", true, "Ip")]
    [InlineData("2001:DB8:0:0:0:0:0:1", true, "Ip")]
    [InlineData("192.0.2.xxx", true, "Masked")]
    [InlineData("en>Example", true, "Imported")]
    [InlineData("Conversion script", true, "Imported")]
    [InlineData("~2025-12345-67", false, "Temporary")]
    [InlineData("~2025-123456", false, "Temporary")]
    [InlineData("ExampleBot II", false, "Bot")]
    [InlineData("Talbot", false, "Registered")]
    [InlineData("jtalbot42", false, "Registered")]
    [InlineData("Russ Abbot", false, "Registered")]
    [InlineData("Cabot", false, "Registered")]
    [InlineData("TalBot", false, "Bot")]
    [InlineData("Examplebot", false, "Bot")]
    [InlineData("Example BOT", false, "Bot")]
    [InlineData("Botanist", false, "Registered")]
    [InlineData("1234", false, "Registered")]
    [InlineData("192.0.2", false, "Registered")]
    [InlineData("192.0.2.256", false, "Registered")]
    [InlineData("Face", false, "Registered")]
    [InlineData(null, false, "Hidden")]
    public void Kinds_are_told_apart(string? name, bool lacksAccount, string kind) =>
        Assert.Equal(kind, Editor.Named(name, lacksAccount).Kind.ToString());

    [Theory]
    [InlineData(
        "2001:db8::a",
        "2001:DB8:0:0:0:0:0:A",
        "2001:0db8:0000:0000:0000:0000:0000:000a",
        "[2001:db8::0:a]",
        "2001:db8::0.0.0.10"
    )]
    [InlineData("192.0.2.10", "192.000.002.010", "::ffff:192.0.2.10", "::FFFF:C000:20A", " 192.0.2.10 ")]
    public void Every_spelling_of_an_address_is_one_editor(params string[] spellings) =>
        Assert.All(spellings, spelling => Assert.Equal(new(EditorKind.Ip, spellings[0]), Editor.Named(spelling)));

    [Theory]
    [InlineData("café_au  lait")]
    [InlineData("Cafe\u0301 au lait")]
    [InlineData("Caf%C3%A9%20au%20lait")]
    [InlineData("https://fr.wikipedia.org/wiki/Caf%C3%A9_au_lait#Histoire")]
    [InlineData("https://fr.wikipedia.org/w/index.php?title=Caf%C3%A9+au+lait&action=history")]
    public void Every_spelling_of_a_title_is_one_page(string text) =>
        Assert.Equal("Café au lait", Titles.Normalise(text, Bench.English));

    [Theory]
    [InlineData("Anything", 2, true)]
    [InlineData("User talk:Example", null, true)]
    [InlineData("Overleg gebruiker:Example", null, true)]
    [InlineData("Project:Reports/192.0.2.1", 4, true)]
    [InlineData("192.0.2.1", 0, false)]
    [InlineData("User experience: a history", null, false)]
    public void Titles_that_name_an_editor_are_known(string title, int? space, bool personal) =>
        Assert.Equal(personal, Titles.IsPersonal(title, space));
}
