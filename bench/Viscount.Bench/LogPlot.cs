using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Viscount.Bench;

/// <summary>Curves with both axes logarithmic.</summary>
internal sealed class LogPlot(string title, string figure, string across = "segments, n")
{
    // Okabe and Ito's colours, which the colour-blind can tell apart. In grey, the markers tell them apart.
    private static readonly (string Colour, MarkerType Marker)[] Pens =
    [
        ("#0072B2", MarkerType.Circle), ("#D55E00", MarkerType.Square), ("#009E73", MarkerType.Triangle),
        ("#000000", MarkerType.Diamond), ("#CC79A7", MarkerType.Cross), ("#E69F00", MarkerType.Star),
    ];

    private readonly List<(string Name, (double X, double Value)[] Points, int Pen, LineStyle Style)> _lines = [];

    /// <summary>Adds a curve. The pen chooses its colour, and only a solid curve has markers.</summary>
    public void AddPoints(
        string name, IEnumerable<(double X, double Value)> curve, int pen, LineStyle style = LineStyle.Solid)
    {
        if (curve.Any())
        {
            _lines.Add((name, [.. curve], pen, style));
        }
    }

    /// <summary>The same for a figure against the number of segments.</summary>
    public void Add(string name, Paper.Curve curve, int pen, LineStyle style = LineStyle.Solid) =>
        AddPoints(name, curve.Points.Select(point => ((double)point.N, point.Value)), pen, style);

    public string ToSvg()
    {
        var model = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            PlotMargins = new(96, 4, 0, 44),
        };
        (double X, double Value)[] points = [.. _lines.SelectMany(line => line.Points).DefaultIfEmpty((1, 1))];
        model.Axes.Add(
            Axis(AxisPosition.Bottom, across, points.Min(p => p.X) / 1.4, points.Max(p => p.X) * 1.4));
        model.Axes.Add(Axis(AxisPosition.Left, figure, points.Min(p => p.Value) / 2, points.Max(p => p.Value) * 2));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendMargin = 0,
            LegendPadding = 14,
            LegendSymbolLength = 28,
            LegendLineSpacing = 5,
        });
        foreach (var (name, curve, pen, style) in _lines)
        {
            var colour = OxyColor.Parse(Pens[pen].Colour);
            var series = new LineSeries
            {
                Title = name,
                Color = colour,
                LineStyle = style,
                StrokeThickness = 1.5,
                MarkerFill = colour,
                MarkerStroke = colour,
            };
            series.MarkerType = style == LineStyle.Solid ? Pens[pen].Marker : MarkerType.None;
            series.Points.AddRange(curve.Select(point => new DataPoint(point.X, point.Value)));
            model.Series.Add(series);
        }

        return new SvgExporter
        {
            Width = 760,
            Height = 380,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new RoomyText(),
        }.ExportToString(model);
    }

    private static LogarithmicAxis Axis(AxisPosition position, string name, double least, double greatest) => new()
    {
        Position = position,
        Title = name,
        Minimum = least,
        Maximum = greatest,
        AxisTitleDistance = 8,
        MinorTickSize = 0,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.Parse("#E0E0E0"),
        LabelFormatter = value => $"{value:#,0.######}",
    };

    /// <summary>The exporter underestimates the width of text, which would cut the legend short.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.62 * fontSize * text.Length, base.MeasureText(text, fontFamily, fontSize, fontWeight).Height);
    }
}
