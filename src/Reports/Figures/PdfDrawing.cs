using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace MbiSbm.Reports;

/// <summary>
/// Draws one of our SVG figures on a PDF page as wide as a journal's column. It knows only the elements that they use.
/// The font is PDF's own Helvetica, so that no font need be installed, and it has only Western letters.
/// </summary>
internal sealed partial class PdfDrawing
{
    private readonly PortableDocument _pdf = new();
    private readonly Dictionary<string, XElement> _clips;

    private PdfDrawing(XElement svg)
    {
        double scale = Figure.ColumnMillimetres * 72 / 25.4 / Figure.Width;
        double height = scale * Numbers(Of(svg, "viewBox"))[3];
        _clips = svg.Descendants()
            .Where(element => element.Name.LocalName == "clipPath")
            .ToDictionary(clip => $"url(#{Of(clip, "id")})", clip => clip.Elements().Single());
        _pdf.AddPage(scale * Figure.Width, height);
        _pdf.Transform(scale, 0, 0, -scale, 0, height);
        _pdf.SetLineJoin(LineJoin.Round);
        DrawWithin(svg);
    }

    public static void Write(string svg, string path)
    {
        using MemoryStream bytes = new();
        new PdfDrawing(XElement.Parse(svg))._pdf.Save(bytes);

        // The library stamps the time and the zone. A fixed date of the same length keeps the offsets.
        string text = Stamp().Replace(Encoding.Latin1.GetString(bytes.ToArray()), "(D:19700101000000+00");
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes(text));
    }

    /// <summary>An attribute, or the same in the element's style.</summary>
    private static string? Of(XElement element, string name) =>
        element.Attribute(name)?.Value
        ?? element
            .Attribute("style")
            ?.Value.Split(';')
            .FirstOrDefault(rule => rule.StartsWith($"{name}:", StringComparison.Ordinal))?[(name.Length + 1)..];

    private static string? Inherited(XElement element, string name) =>
        element.AncestorsAndSelf().Select(one => Of(one, name)).FirstOrDefault(value => value is not null);

    private static double[] Numbers(string? text) =>
        [
            .. Number()
            .Matches(text ?? "")
            .Select(number => double.Parse(number.ValueSpan, CultureInfo.InvariantCulture)),
        ];

    private static double Length(XElement element, string name) => Numbers(Of(element, name)).FirstOrDefault();

    /// <summary>
    /// A letter loses an accent that the font lacks, and each run of another script becomes three dots.
    /// </summary>
    private static string Western(string text)
    {
        static string Letter(char letter) =>
            letter switch
            {
                '–' or '−' => "-",
                '…' => "...",
                '\u200B' => "",
                < '\u0100' => $"{letter}",
                _ when char.IsSurrogate(letter) => "\0",
                _ => $"{letter}".Normalize(NormalizationForm.FormD)[0] is < '\u0100' and char plain ? $"{plain}" : "\0",
            };
        return Unknown().Replace(string.Concat(text.Select(Letter)), "...");
    }

    [GeneratedRegex(@"-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("[MLClhvz][^MLClhvz]*")]
    private static partial Regex Command();

    [GeneratedRegex(@"\(D:[0-9]{14}[-+][0-9]{2}")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"\0[\0 ]*\0|\0")]
    private static partial Regex Unknown();

    private void DrawWithin(XElement parent)
    {
        foreach (XElement element in parent.Elements().Where(element => Of(element, "class") != "paper"))
        {
            _pdf.SaveState();
            Draw(element);
            _pdf.RestoreState();
        }
    }

    private void Draw(XElement element)
    {
        switch (element.Name.LocalName)
        {
            case "svg":
                double[] view = Numbers(Of(element, "viewBox"));
                double scale = Length(element, "width") / view[2];
                Clip(element);
                _pdf.Transform(scale, 0, 0, scale, -scale * view[0], -scale * view[1]);
                DrawWithin(element);
                break;
            case "g":
                if (Of(element, "clip-path") is { } clip)
                {
                    Clip(_clips[clip]);
                }

                DrawWithin(element);
                break;
            case "text":
                DrawText(element);
                break;
            case "rect" or "circle" or "ellipse" or "polyline" or "polygon" or "path":
                DrawShape(element);
                break;
        }
    }

    private void Clip(XElement box)
    {
        _pdf.AppendRectangle(Length(box, "x"), Length(box, "y"), Length(box, "width"), Length(box, "height"));
        _pdf.SetClippingPath();
        _pdf.EndPath();
    }

    /// <summary>Sets the colour of the fill or the stroke, and returns whether there is one.</summary>
    private static bool Ink(
        XElement element,
        string part,
        Action<double, double, double> colour,
        Action<double> opacity
    )
    {
        if (Inherited(element, part) is not ({ } ink and not "none"))
        {
            return false;
        }

        double[] rgb =
            ink[0] == '#' && OxyColor.Parse(ink) is { } hex ? [hex.R, hex.G, hex.B] : [.. Numbers(ink), 0, 0, 0];
        colour(rgb[0] / 255, rgb[1] / 255, rgb[2] / 255);
        opacity(Numbers(Inherited(element, $"{part}-opacity") ?? "1")[0]);
        return true;
    }

    private void DrawShape(XElement shape)
    {
        bool fills = Ink(shape, "fill", _pdf.SetFillColor, _pdf.SetFillAlpha);
        double width = Numbers(Of(shape, "stroke-width") ?? "1")[0];
        bool strokes = width > 0 && Ink(shape, "stroke", _pdf.SetColor, _pdf.SetStrokeAlpha);
        _pdf.SetLineWidth(width);
        switch (shape.Name.LocalName)
        {
            case "rect":
                _pdf.AppendRectangle(
                    Length(shape, "x"),
                    Length(shape, "y"),
                    Length(shape, "width"),
                    Length(shape, "height")
                );
                break;
            case "circle" or "ellipse":
                double radius = Length(shape, "r") + Length(shape, "rx");
                _pdf.AppendEllipse(Length(shape, "cx") - radius, Length(shape, "cy") - radius, 2 * radius, 2 * radius);
                break;
            default:
                Trace(Of(shape, "d") ?? $"M{Of(shape, "points")}{(shape.Name.LocalName == "polygon" ? "z" : "")}");
                break;
        }

        Action paint = (fills, strokes) switch
        {
            (true, true) => () => _pdf.FillAndStroke(close: false),
            (true, _) => () => _pdf.Fill(),
            (_, true) => () => _pdf.Stroke(close: false),
            _ => _pdf.EndPath,
        };
        paint();
    }

    private void Trace(string path)
    {
        (double X, double Y) at = default;
        foreach (string command in Command().Matches(path).Select(match => match.Value))
        {
            foreach ((int index, double[] step) in Numbers(command).Chunk(command[0] == 'C' ? 6 : 2).Index())
            {
                at = command[0] switch
                {
                    'l' => (at.X + step[0], at.Y + step[1]),
                    'h' => (at.X + step[0], at.Y),
                    'v' => (at.X, at.Y + step[0]),
                    _ => (step[^2], step[^1]),
                };
                Action<double, double> go =
                    command[0] == 'C' ? (x, y) => _pdf.AppendCubicBezier(step[0], step[1], step[2], step[3], x, y)
                    : command[0] == 'M' && index == 0 ? _pdf.MoveTo
                    : _pdf.LineTo;
                go(at.X, at.Y);
            }

            if (command == "z")
            {
                _pdf.CloseSubPath();
            }
        }
    }

    private void DrawText(XElement element)
    {
        string text = Western(element.Value);
        double size = Numbers(Inherited(element, "font-size"))[0];
        double[] place = [.. Numbers(Of(element, "transform")), 0, 0, 0];
        _pdf.SetFont("Helvetica", size);
        _pdf.MeasureText(text, out double width, out _);
        _pdf.Translate(place[0] + Length(element, "x"), place[1] + Length(element, "y"));
        _pdf.Rotate(place[2]);
        _pdf.Scale(1, -1);
        _pdf.SetFillColor(0, 0, 0);
        _pdf.SetFillAlpha(1);
        _pdf.DrawText(
            -width * Inherited(element, "text-anchor") switch { "middle" => 0.5, "end" => 1, _ => 0 },
            -size * Of(element, "dominant-baseline") switch { "hanging" => 1, "middle" => 0.55, _ => 0.2 },
            text
        );
    }
}
