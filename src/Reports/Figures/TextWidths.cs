using OxyPlot;

namespace MbiSbm.Reports;

/// <summary>Measures text without a font library, erring wide so that any sans-serif font fits.</summary>
internal sealed class TextWidths() : PdfRenderContext(1, 1, OxyColors.Undefined)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * (text ?? "").Sum(Width), fontSize * 1.15);

    /// <summary>In ems.</summary>
    public static double Width(char c) =>
        c switch
        {
            >= '\u2E80' or 'm' or 'w' or 'M' or 'W' or '~' or '=' => 1,
            ' ' or '.' or ',' => 0.35,
            _ => char.IsUpper(c) ? 0.75 : 0.62,
        };
}
