using OxyPlot;

namespace MbiSbm.Reports;

/// <summary>Measures text without a font library, erring wide so that any sans-serif font fits.</summary>
internal sealed class TextWidths : RenderContextBase
{
    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * (text ?? "").Sum(Width), fontSize * 1.15);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();

    /// <summary>In ems.</summary>
    public static double Width(char c) =>
        c switch
        {
            >= '\u2E80' or 'm' or 'w' or 'M' or 'W' or '~' or '=' => 1,
            ' ' or '.' or ',' => 0.35,
            _ => char.IsUpper(c) ? 0.75 : 0.62,
        };
}
