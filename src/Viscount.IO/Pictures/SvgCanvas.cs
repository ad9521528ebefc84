using System.Globalization;
using System.Text;
using System.Xml;
using Viscount.Scenes;

namespace Viscount.IO.Pictures;

/// <summary>
/// Writes an SVG of part of a scene, the right way up and in true proportions, with a band below it for a legend.
/// </summary>
/// <remarks>Everything goes through an XML writer, so text stays text.</remarks>
internal sealed class SvgCanvas : IDisposable
{
    public const double Margin = 24;

    private const string Namespace = "http://www.w3.org/2000/svg";
    private const double LongSide = 1100;
    private const double LeastWidth = 720;
    private const double LegendHeight = 64;

    private readonly XmlWriter _xml;
    private readonly Bounds _bounds;
    private readonly Point _pixelsPerUnit;
    private readonly double _left;
    private readonly bool _yGrowsDown;

    public SvgCanvas(Stream stream, Bounds bounds, Units units, bool yGrowsDown)
    {
        var scale = Scale.At(units, new(bounds.MinX, bounds.MinY + (bounds.Height / 2)));
        double width = bounds.Width * scale.X, height = bounds.Height * scale.Y;
        double zoom = LongSide / Math.Max(width, height);
        zoom = double.IsFinite(zoom) ? zoom : 1;
        (_bounds, _pixelsPerUnit) = (bounds, new(zoom * scale.X, zoom * scale.Y));
        (Width, LegendTop) = (Math.Ceiling(Math.Max(width * zoom, LeastWidth) + (2 * Margin)),
            Math.Ceiling((height * zoom) + (2 * Margin)));
        _yGrowsDown = yGrowsDown;
        _left = (Width - (width * zoom)) / 2;
        _xml =
            XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        Begin(
            "svg",
            ("width", Width),
            ("height", LegendTop + LegendHeight),
            ("viewBox", $"0 0 {Number(Width)} {Number(LegendTop + LegendHeight)}"),
            ("font-family", "system-ui, sans-serif"),
            ("font-size", 15));
        Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "#faf9f6"));
    }

    public double Width { get; }

    public double LegendTop { get; }

    public Point ToPixels(Point p) => new(
        _left + ((p.X - _bounds.MinX) * _pixelsPerUnit.X),
        Margin + ((_yGrowsDown ? p.Y - _bounds.MinY : _bounds.MaxY - p.Y) * _pixelsPerUnit.Y));

    public void Begin(string name, params ReadOnlySpan<(string Name, object Value)> attributes)
    {
        _xml.WriteStartElement(name, Namespace);
        foreach (var (key, value) in attributes)
        {
            _xml.WriteAttributeString(
                key, value is double number ? Number(number) : Convert.ToString(value, CultureInfo.InvariantCulture));
        }
    }

    public void End() => _xml.WriteEndElement();

    public void Element(string name, params ReadOnlySpan<(string Name, object Value)> attributes)
    {
        Begin(name, attributes);
        End();
    }

    /// <summary>An element that holds text, in which characters that XML cannot hold are replaced.</summary>
    public void Text(string name, string text, params ReadOnlySpan<(string Name, object Value)> attributes)
    {
        Begin(name, attributes);
        _xml.WriteString(string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune)));
        End();
    }

    /// <summary>
    /// Draws segments in the current style, under a title if one is given. A path has a length that any parser takes.
    /// </summary>
    public void Walls(IEnumerable<Segment> segments, string? title = null)
    {
        foreach (var chunk in segments.Chunk(2000))
        {
            Begin(
                "path",
                ("d",
                    string.Concat(chunk.Select(
                        (s, i) => (i > 0 && chunk[i - 1].B == s.A ? "" : $"M{Pair(s.A)}") + $"L{Pair(s.B)}"))));
            if (title is not null)
            {
                Text("title", title);
            }

            End();
        }
    }

    /// <summary>The path data of a polygon.</summary>
    public string Outline(IEnumerable<IReadOnlyList<Point>> rings) =>
        string.Concat(rings.Where(ring => ring.Count > 0).Select(ring => $"M{string.Join('L', ring.Select(Pair))}Z"));

    public void Dispose() => _xml.Dispose();

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private string Pair(Point p) => ToPixels(p) is var (x, y) ? $"{Number(x)} {Number(y)}" : "";
}
