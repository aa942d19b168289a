using System.Text.RegularExpressions;
using MbiSbm.Input;
using OxyPlot;

namespace MbiSbm.Reports;

/// <summary>A drawn figure with the data behind it.</summary>
internal sealed partial class Figure
{
    /// <summary>Narrow enough that its text is still readable on a phone.</summary>
    public const int Width = 480;

    /// <summary>The width of its files: one column of a journal, at which its text is of 7 points.</summary>
    public const double ColumnMillimetres = 88;

    private readonly string[] _columns;
    private readonly IEnumerable<object?[]> _rows;

    public Figure(
        string name,
        string caption,
        PlotModel plot,
        int height,
        string[] columns,
        IEnumerable<object?[]> rows
    )
        : this(name, caption, (Plotted(name, plot, height), height), columns, rows) { }

    /// <summary>A figure from the elements within its SVG.</summary>
    public Figure(
        string name,
        string caption,
        (string Elements, int Height) drawing,
        string[] columns,
        IEnumerable<object?[]> rows
    )
    {
        (string elements, int height) = drawing;
        Name = name;
        Caption = caption;
        _columns = columns;
        _rows = rows;

        // The view box lets it scale with its column, and a dark page takes the paper away.
        double tall = ColumnMillimetres * height / Width;
        Svg =
            FormattableString.Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{ColumnMillimetres}mm\" ")
            + FormattableString.Invariant($"height=\"{tall:0.##}mm\" viewBox=\"0 0 {Width} {height}\">")
            + $"<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>{elements}</svg>";
    }

    public string Name { get; }

    public string Caption { get; }

    public string Svg { get; }

    public void Write(string folder, Typeface typeface)
    {
        string stem = Path.Combine(Directory.CreateDirectory(folder).FullName, Name);
        File.WriteAllText($"{stem}.svg", Svg + "\n");
        PdfFigure.Write(Svg, $"{stem}.pdf", typeface);
        using CsvFile csv = new($"{stem}.csv", _columns);
        foreach (object?[] row in _rows)
        {
            csv.Row(row);
        }
    }

    public static string Plotted(string name, PlotModel plot, int height)
    {
        string svg = SvgExporter.ExportToString(plot, Width, height, isDocument: false, new TextWidths());

        // Figures share a page, so their ids must differ.
        svg = Tag()
            .Replace(
                svg.ReplaceLineEndings("\n"),
                tag => LongDecimal().Replace(ClipId().Replace(tag.Value, $"{name}-clip$1"), "$1")
            );
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        return svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];
    }

    [GeneratedRegex("<[^>]+>")]
    private static partial Regex Tag();

    [GeneratedRegex("clipPath([0-9]+)")]
    private static partial Regex ClipId();

    [GeneratedRegex(@"([0-9]\.[0-9]{2})[0-9]+")]
    private static partial Regex LongDecimal();
}
