using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace MbiSbm.Ingest.Tests;

/// <summary>The scanner beside the framework's parser, on random documents and on damaged ones.</summary>
public sealed class XmlScannerTests
{
    private static readonly string[] Texts =
    [
        "Oslo",
        " a b ",
        "\n  ",
        "תל אביב",
        "𝒳",
        "\uFFFD",
        "&amp;lt;",
        "&lt;&gt;&quot;&apos;",
        "&#233;&#x1D4B3;",
        "a > b",
        "<![CDATA[<t>&amp;]]]>",
        "<!-- <t>no</t> -->",
        "<?note <t> ?>",
    ];

    private static readonly string[] Attributes = ["", "", " ", " key=\"4\"", " a='key=\"1\" />'\n key = '-2'"];

    [Fact]
    public void Whole_documents_are_read_as_the_framework_reads_them()
    {
        Random random = new(1);
        for (var round = 0; round < 300; round++)
        {
            // The padding puts the end of the scanner's window somewhere in the document.
            var padding = $"<!--{new string('x', 7 * TextWindow.Reach + random.Next(TextWindow.Reach))}-->";
            var document = Document(random, padding, 40);
            Assert.Equal(Parsed(document), Scanned(document));
        }
    }

    [Fact]
    public void A_changed_document_is_refused_or_read_as_the_framework_reads_it()
    {
        var (random, compared) = (new Random(2), 0);
        for (var round = 0; round < 3000; round++)
        {
            var document = Document(random, "", 3);
            var at = random.Next(document.Length - 3);
            document = document
                .Remove(at, random.Next(3))
                .Insert(at, random.GetString("<>/&;\"'!?-] x", random.Next(2)));
            var error = Record.Exception(() => Scanned(document));
            Assert.True(error is null or InvalidDataException, $"{document}: {error}");
            if (Record.Exception(() => Parsed(document)) is null)
            {
                Assert.Equal(Parsed(document), Scanned(document));
                compared++;
            }
        }

        Assert.InRange(compared, 500, 2500);
    }

    [Fact]
    public void Every_cut_is_refused()
    {
        var document = Document(new(3), "", 6);
        Assert.All(Enumerable.Range(0, document.Length), length =>
            Assert.Throws<InvalidDataException>(() => Scanned(document[..length]))
        );
    }

    [Theory]
    [InlineData("<a>\n<b></c></a>", 2)]
    [InlineData("<a><b></bb></a>", 1)]
    [InlineData("<a/>\n\n<a/>", 3)]
    [InlineData("<a/>x", 1)]
    [InlineData("<a/>\0", 1)]
    [InlineData("</a>", 1)]
    [InlineData("<a>\n\0\0</a>", 2)]
    [InlineData("<a>1 < 2</a>", 1)]
    [InlineData("<a><b c=\"<\"/></a>", 1)]
    [InlineData("<a>\n<t>&nbsp;</t></a>", 2)]
    [InlineData("<a><t>A & B</t></a>", 1)]
    [InlineData("<a><t>&#xD800;</t></a>", 1)]
    public void Malformed_xml_is_refused_with_its_line(string document, int line) =>
        Assert.StartsWith(
            $"f, line {line}: the XML is cut or malformed",
            Assert.Throws<InvalidDataException>(() => Scanned(document)).Message
        );

    [Theory]
    [InlineData("utf-8", "")]
    [InlineData("utf-16", "")]
    [InlineData("utf-16BE", "<?xml version=\"1.0\" encoding=\"UTF-16\"?>")]
    [InlineData("utf-8", "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>")]
    [InlineData("iso-8859-1", "<?xml version='1.0' encoding='ISO-8859-1'?>")]
    public void A_mark_or_else_the_declaration_gives_the_encoding(string name, string declaration)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Contains(
            "Zürich",
            Assert.Single(Read([.. encoding.Preamble, .. encoding.GetBytes(declaration + Dump(0))]))
        );
    }

    [Fact]
    public void Bytes_that_are_no_text_are_refused_with_their_line() =>
        Assert.Contains(
            "line 200001:",
            Assert.Throws<InvalidDataException>(() => Read(Encoding.Latin1.GetBytes(Dump(200_000)))).Message
        );

    private static string Dump(int lines) =>
        $"<mediawiki>{new string('\n', lines)}<page><title>Zürich</title><revision/></page></mediawiki>";

    private static string[] Read(byte[] content)
    {
        using Bench bench = new();
        return Bench.Read(bench.Files.Write("dump.xml", content));
    }

    /// <summary>Only elements named t have text that is asked for, and nothing in one named s is.</summary>
    private static string Document(Random random, string padding, int children)
    {
        string Any(string[] items) => items[random.Next(items.Length)];
        string Some(int most, Func<string> item) =>
            string.Concat(Enumerable.Range(0, random.Next(most + 1)).Select(_ => item()));
        string Element(int depth)
        {
            var name = Any(depth < 4 ? ["t", "p:t", "e", "element", "s"] : ["t"]);
            var content = Some(4, () =>
                name is [.., 't'] and not "element" || random.Next(2) == 0 ? Any(Texts) : Element(depth + 1)
            );
            return $"<{name}{Any(Attributes)}" + (random.Next(6) == 0 ? "/>" : $">{content}</{name}{Any(["", " "])}>");
        }

        var elements = string.Concat(Enumerable.Range(0, children).Select(_ => Element(1)));
        return $"<?xml version=\"1.0\"?>\n{padding}<r xmlns:p=\"u\">{elements}</r>";
    }

    private static string Scanned(string document)
    {
        XmlScanner xml = new(new StringReader(document), "f");
        string Element(int depth)
        {
            var (name, key) = (xml.LocalName.ToString(), xml.Attribute("key"));
            StringBuilder content = new(name == "t" ? xml.Text().ToString() : "");
            while (name is not ("t" or "s") && xml.NextChild(depth))
            {
                content.Append(Element(depth + 1));
            }

            return $"{name}[{key}]({content})";
        }

        xml.EnterRoot();
        var root = Element(0);
        xml.End();
        return root;
    }

    private static string Parsed(string document)
    {
        static string Element(XElement element)
        {
            var content = element.Name.LocalName switch
            {
                "s" => "",
                "t" => element.HasElements ? throw new XmlException() : element.Value.Trim(),
                _ => string.Concat(element.Elements().Select(Element)),
            };
            return $"{element.Name.LocalName}[{element.Attribute("key")?.Value}]({content})";
        }

        return Element(XDocument.Parse(document, LoadOptions.PreserveWhitespace).Root!);
    }
}
