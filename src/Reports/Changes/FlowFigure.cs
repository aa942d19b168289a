using System.Xml.Linq;
using MbiSbm.Analysis;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>A column of communities for each period, with bands for the pages that pass from one to the next.</summary>
internal sealed class FlowFigure
{
    private const int Height = 260;
    private const int Margin = 22;
    private const double Gap = 3;

    private readonly IReadOnlyList<Period> _periods;
    private readonly string[] _names;
    private readonly double _step;
    private readonly double _bar;

    /// <summary>The height of one page.</summary>
    private readonly double _unit;
    private readonly XElement _drawing = NodeMarks.Lettering("flow");

    private FlowFigure(IReadOnlyList<Period> periods)
    {
        _periods = periods;
        _names = Period.Names(periods);
        _step = (Figure.Width - (2.0 * Margin)) / periods.Count;
        _bar = Math.Min(20, 0.55 * _step);
        _unit =
            periods.Min(period => (Height - Gaps(period) * period.Communities.Count) / Math.Max(1, period.Size.Pages));
    }

    public static Figure? Of(IReadOnlyList<Period> periods)
    {
        if (periods.Count == 0)
        {
            return null;
        }

        FlowFigure figure = new(periods);
        (string, int) drawing = NodeMarks.WithKey(
            figure.Draw(),
            Height + 24,
            periods.SelectMany(period => period.Communities).Select(one => one.Number),
            figure._names
        );
        return new(
            "flow",
            "The communities through time. A bar's height is its pages, and a band carries the pages that are in both "
                + "periods. A hollow bar is a period without structure, and a gap one without a network.",
            drawing,
            ["from", "to", "previous_community", "community", "pages", "users"],
            from period in periods
            from flow in period.Flows
            select (object?[])[period.From, period.To, flow.Before + 1, flow.After + 1, flow.Pages, flow.Users]
        );
    }

    /// <summary>
    /// The periods' starts, as years or months if they are whole ones. Windows that share a start go by their ends.
    /// </summary>
    public static string[] Labels(IReadOnlyList<Period> periods)
    {
        string[] starts = [.. periods.Select(period => period.From[..10])];
        int length = Array.Find([4, 7, 10], size => starts.Skip(1).All(day => "0000-01-01"[size..] == day[size..]));
        return starts.Distinct().Count() < starts.Length
            ? [.. periods.Select(period => $"to {period.To[..10]}")]
            : Array.ConvertAll(starts, day => day[..(starts.Length > 1 ? length : 10)]);
    }

    private static double Gaps(Period period) => Math.Min(Gap, Height / 4.0 / Math.Max(1, period.Communities.Count));

    private double Left(int period) => Margin + (_step * (period + 0.5)) - (_bar / 2);

    private Dictionary<int, double> Tops(Period period)
    {
        double y = Height;
        return period.Communities.Reverse().ToDictionary(
            one => one.Number,
            one => (y -= (_unit * one.Pages) + Gaps(period)) + Gaps(period)
        );
    }

    private XElement Draw()
    {
        _drawing.SetAttributeValue("text-anchor", "middle");
        int[] found = [.. Enumerable.Range(0, _periods.Count).Where(at => _periods[at].HasCommunities)];
        foreach ((int before, int after) in found.Zip(found.Skip(1)))
        {
            DrawBands(before, after);
        }

        string[] labels = Labels(_periods);
        int stride = (int)Math.Ceiling(((7.5 * labels[0].Length) + 10) / _step);
        for (int at = 0; at < _periods.Count; at++)
        {
            DrawBars(at);
            double half = 3.75 * labels[at].Length;
            double middle = Math.Clamp(Left(at) + (_bar / 2), half, Figure.Width - half);
            _drawing.Add(at % stride == 0 ? NodeMarks.Text(middle, Height + 17, labels[at]) : null);
        }

        return _drawing;
    }

    private void DrawBars(int at)
    {
        Period period = _periods[at];
        XElement Bar(double top, int pages, params (string, object)[] look) =>
            NodeMarks.Element(
                "rect",
                [("x", Left(at)), ("y", top), ("width", _bar), ("height", _unit * pages), .. look]
            );
        if (period.State == PeriodState.NoStructure)
        {
            _drawing.Add(
                Bar(Height - (_unit * period.Size.Pages), period.Size.Pages, ("fill", "none"), ("stroke", "#808890"))
            );
        }

        Dictionary<int, double> tops = Tops(period);
        foreach (PeriodCommunity one in period.Communities)
        {
            XElement bar = Bar(tops[one.Number], one.Pages, ("fill", Palette.Hex(one.Number)), ("fill-opacity", 0.75));
            bar.Add(
                new XElement("title", XmlText.Clean($"{one.Number + 1} {_names[one.Number]}: {one.Pages.Of("page")}"))
            );
            bool hasRoom = _unit * one.Pages >= 13 && _step >= 16;
            double middle = tops[one.Number] + (_unit * one.Pages / 2) + 4.5;
            _drawing.Add(bar, hasRoom ? NodeMarks.Text(Left(at) + (_bar / 2), middle, $"{one.Number + 1}") : null);
        }
    }

    private void DrawBands(int before, int after)
    {
        Dictionary<int, double> leaving = Tops(_periods[before]);
        Dictionary<int, double> arriving = Tops(_periods[after]);
        double start = Left(before) + _bar;
        double end = Left(after);
        double middle = (start + end) / 2;
        foreach (
            Flow flow in _periods[after].Flows.Where(
                flow => leaving.ContainsKey(flow.Before) && _unit * flow.Pages >= 0.2
            )
        )
        {
            double thick = _unit * flow.Pages;
            double from = (leaving[flow.Before] += thick) - thick;
            double to = (arriving[flow.After] += thick) - thick;
            string band =
                Invariant($"M{start:0.#} {from:0.#}C{middle:0.#} {from:0.#} {middle:0.#} {to:0.#} {end:0.#} {to:0.#}")
                + Invariant($"v{thick:0.#}C{middle:0.#} {to + thick:0.#} {middle:0.#} {from + thick:0.#} ")
                + Invariant($"{start:0.#} {from + thick:0.#}z");
            _drawing.Add(
                NodeMarks.Element("path", ("d", band), ("fill", Palette.Hex(flow.Before)), ("fill-opacity", 0.3))
            );
        }
    }
}
