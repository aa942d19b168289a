using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace MbiSbm.Reports;

/// <summary>Draws one of our SVG figures on a PDF page as wide as a journal's column.</summary>
internal sealed partial class PdfFigure(XGraphics page, XElement svg, Typeface typeface)
{
    public static void Write(string svg, string path, Typeface typeface)
    {
        XElement root = XElement.Parse(svg);
        double scale = Figure.ColumnMillimetres * 72 / 25.4 / Figure.Width;
        using MemoryStream bytes = new();
        lock (Typeface.Turn)
        {
            using PdfDocument pdf = new() { Options = { CompressContentStreams = true } };
            pdf.Info.CreationDate = DateTime.UnixEpoch;
            pdf.Internals.FirstDocumentID = pdf.Internals.SecondDocumentID = new('0', 16);
            PdfPage sheet = pdf.AddPage();
            sheet.Width = XUnit.FromPoint(scale * Figure.Width);
            sheet.Height = XUnit.FromPoint(scale * Numbers(Of(root, "viewBox"))[3]);
            using (XGraphics page = XGraphics.FromPdfPage(sheet))
            {
                page.ScaleTransform(scale);
                new PdfFigure(page, root, typeface).DrawWithin(root);
            }

            pdf.Save(bytes);
        }

        // The library draws ids and the tags of fonts at random. Letters of the same length keep the offsets.
        string text = Drawn().Replace(Encoding.Latin1.GetString(bytes.ToArray()), id => new('A', id.Length));
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes(text));
    }

    /// <summary>An attribute, or the same in the element's style.</summary>
    private static string? Of(XElement element, string name) =>
        element.Attribute(name)?.Value
        ?? element.Attribute("style")?.Value.Split(';').Select(rule => rule.Split(':'))
            .FirstOrDefault(rule => rule[0] == name)?[1];

    private static string? Inherited(XElement element, string name) =>
        element.AncestorsAndSelf().Select(one => Of(one, name)).FirstOrDefault(value => value is not null);

    private static double[] Numbers(string? text) =>
        [.. Number().Matches(text ?? "").Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))];

    private static double Length(XElement element, string name) => Numbers(Of(element, name)).FirstOrDefault();

    private static XRect Box(XElement box) =>
        new(Length(box, "x"), Length(box, "y"), Math.Abs(Length(box, "width")), Math.Abs(Length(box, "height")));

    /// <summary>That of the fill or the stroke; null if there is none.</summary>
    private static XColor? Ink(XElement element, string part)
    {
        string ink = Inherited(element, part) ?? "none";
        double[] rgb =
            ink[0] == '#' && OxyColor.Parse(ink) is { } hex ? [hex.R, hex.G, hex.B] : [.. Numbers(ink), 0, 0, 0];
        int opacity = (int)(255 * Numbers(Inherited(element, $"{part}-opacity") ?? "1")[0]);
        return ink == "none" ? null : XColor.FromArgb(opacity, (int)rgb[0], (int)rgb[1], (int)rgb[2]);
    }

    private static void Trace(XGraphicsPath path, string commands)
    {
        XPoint at = default;
        foreach (string command in Command().Matches(commands).Select(match => match.Value))
        {
            foreach ((int index, double[] step) in Numbers(command).Chunk(command[0] == 'C' ? 6 : 2).Index())
            {
                XPoint from = at;
                at = command[0] switch
                {
                    'l' => new(at.X + step[0], at.Y + step[1]),
                    'h' => new(at.X + step[0], at.Y),
                    'v' => new(at.X, at.Y + step[0]),
                    _ => new(step[^2], step[^1]),
                };
                if (command[0] == 'C')
                {
                    path.AddBezier(from, new(step[0], step[1]), new(step[2], step[3]), at);
                }
                else if (command[0] != 'M' || index > 0)
                {
                    path.AddLine(from, at);
                }
            }

            if (command == "z")
            {
                path.CloseFigure();
            }
        }
    }

    [GeneratedRegex(@"-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("[MLClhvz][^MLClhvz]*")]
    private static partial Regex Command();

    [GeneratedRegex(@"(?<=uuid:)[-0-9a-f]{36}|(?<=/(BaseFont|FontName) ?/)[A-Z]{6}(?=\+)")]
    private static partial Regex Drawn();

    private void DrawWithin(XElement parent)
    {
        foreach (XElement element in parent.Elements().Where(element => Of(element, "class") != "paper"))
        {
            XGraphicsState before = page.Save();
            Draw(element);
            page.Restore(before);
        }
    }

    private void Draw(XElement element)
    {
        switch (element.Name.LocalName)
        {
            case "svg":
                double[] view = Numbers(Of(element, "viewBox"));
                page.IntersectClip(Box(element));
                page.ScaleTransform(Length(element, "width") / view[2]);
                page.TranslateTransform(-view[0], -view[1]);
                DrawWithin(element);
                break;
            case "g":
                if (Of(element, "clip-path") is { } clip)
                {
                    page.IntersectClip(Box(svg.Descendants().First(one => clip == $"url(#{Of(one.Parent!, "id")})")));
                }

                DrawWithin(element);
                break;
            case "text":
                DrawText(element);
                break;
            case "rect" or "circle" or "ellipse" or "polyline" or "polygon" or "path":
                DrawShape(element, element.Name.LocalName);
                break;
        }
    }

    private void DrawShape(XElement shape, string kind)
    {
        XGraphicsPath path = new() { FillMode = XFillMode.Winding };
        double radius = Length(shape, "r") + Length(shape, "rx");
        if (kind == "rect")
        {
            path.AddRectangle(Box(shape));
        }
        else if (kind is "circle" or "ellipse")
        {
            path.AddEllipse(Length(shape, "cx") - radius, Length(shape, "cy") - radius, 2 * radius, 2 * radius);
        }
        else
        {
            Trace(path, Of(shape, "d") ?? $"M{Of(shape, "points")}{(kind == "polygon" ? "z" : "")}");
        }

        double width = Numbers(Of(shape, "stroke-width") ?? "1")[0];
        XPen? pen =
            width > 0 && Ink(shape, "stroke") is { } line ? new(line, width) { LineJoin = XLineJoin.Round } : null;
        XSolidBrush? brush = Ink(shape, "fill") is { } fill ? new(fill) : null;
        if (pen is not null || brush is not null)
        {
            page.DrawPath(pen, brush, path);
        }
    }

    private void DrawText(XElement element)
    {
        double size = Numbers(Inherited(element, "font-size"))[0];
        List<(string Text, XFont Font)> runs = typeface.Set(element.Value, size);
        double[] place = [.. Numbers(Of(element, "transform")), 0, 0, 0];
        double before = Inherited(element, "text-anchor") switch { "middle" => 0.5, "end" => 1, _ => 0 };
        double down = Of(element, "dominant-baseline") switch { "hanging" => 0.8, "middle" => 0.35, _ => 0 };
        page.TranslateTransform(place[0] + Length(element, "x"), place[1] + Length(element, "y"));
        page.RotateTransform(place[2]);
        double x = -before * runs.Sum(run => page.MeasureString(run.Text, run.Font).Width);
        foreach ((string text, XFont font) in runs)
        {
            page.DrawString(text, font, XBrushes.Black, x, down * size);
            x += page.MeasureString(text, font).Width;
        }
    }
}
