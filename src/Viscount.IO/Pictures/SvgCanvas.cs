using System.Globalization;
using System.Text;
using System.Xml;

namespace Viscount.IO.Pictures;

/// <summary>Writes a picture as SVG, a group for each layer.</summary>
/// <remarks>Everything goes through an XML writer, so text stays text.</remarks>
internal sealed class SvgCanvas : ICanvas
{
    private const string Namespace = "http://www.w3.org/2000/svg";

    /// <summary>Keeps a path to a length that any parser takes.</summary>
    private const int MostSegmentsInPath = 2000;

    private readonly XmlWriter _xml;
    private Paint? _layer;

    public SvgCanvas(Stream stream, Page page)
    {
        _xml =
            XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        Begin(
            "svg",
            ("width", Number(page.Width)),
            ("height", Number(page.Height)),
            ("viewBox", $"0 0 {Number(page.Width)} {Number(page.Height)}"),
            ("font-family", "system-ui, sans-serif"),
            ("fill-rule", "evenodd"),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"));
        Begin("rect", ("width", "100%"), ("height", "100%"), ("fill", Css(Page.Paper)));
        _xml.WriteEndElement();
    }

    public void Layer(string id, Paint usual = default)
    {
        if (_layer is not null)
        {
            _xml.WriteEndElement();
        }

        _layer = usual == default ? new(Fill: null) : usual;
        Begin("g", [("id", id), .. Attributes(_layer.Value)]);
    }

    public void Polygon(IEnumerable<Point[]> rings, Paint paint, string? title = null)
    {
        var paths = rings.Where(ring => ring.Length > 0).Select(ring => $"M{string.Join('L', ring.Select(Pair))}Z");
        Shape("path", paint, title, ("d", string.Concat(paths)));
    }

    public void Lines(IEnumerable<Segment> segments, Paint paint, string? title = null)
    {
        foreach (var chunk in segments.Chunk(MostSegmentsInPath))
        {
            var steps =
                chunk.Select((s, i) => (i > 0 && chunk[i - 1].B == s.A ? "" : $"M{Pair(s.A)}") + $"L{Pair(s.B)}");
            Shape("path", paint, title, ("d", string.Concat(steps)));
        }
    }

    public void Image(Bounds box, Func<Point, int?> colourAt)
    {
        using var bytes = new MemoryStream();
        var image = new PngCanvas(bytes, (int)box.Width, (int)box.Height);
        image.Image(new(0, 0, box.Width, box.Height), p => colourAt(new(box.MinX + p.X, box.MinY + p.Y)));
        image.Finish();
        Begin(
            "image",
            ("x", Number(box.MinX)), ("y", Number(box.MinY)), ("width", Number(box.Width)),
            ("height", Number(box.Height)),
            ("href", $"data:image/png;base64,{Convert.ToBase64String(bytes.ToArray())}"));
        _xml.WriteEndElement();
    }

    public void Circle(Point centre, double radius, Paint paint, string? title = null) =>
        Shape("circle", paint, title, ("cx", Number(centre.X)), ("cy", Number(centre.Y)), ("r", Number(radius)));

    public void Text(string text, Point at, TextStyle style)
    {
        Begin(
            "text",
            [
                ("x", Number(at.X)),
                ("y", Number(at.Y)),
                ("font-size", Number(style.Size)),
                ("font-weight", style.IsBold ? "700" : null),
                ("text-anchor", style.Anchor switch { 0 => null, 1 => "end", _ => "middle" }),
                ("paint-order", style.HasHalo ? "stroke" : null),
                .. Own(style.HasHalo ? new(Page.Ink, Page.White, 3) : new(Page.Ink)),
            ]);
        EndWithText(text);
    }

    public bool CanShow(string text) => true;

    public void Finish() => _xml.Dispose();

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private static string Pair(Point p) => $"{Number(p.X)} {Number(p.Y)}";

    private static string Css(int? colour) => colour is null ? "none" : $"#{colour:x6}";

    private static (string, string?)[] Attributes(Paint paint) =>
    [
        ("fill", Css(paint.Fill)),
        ("fill-opacity", Number(paint.Opacity)),
        ("stroke", Css(paint.Stroke)),
        ("stroke-width", Number(paint.Width)),
    ];

    /// <summary>The attributes that a shape does not inherit from its layer.</summary>
    private IEnumerable<(string, string?)> Own(Paint paint) =>
        paint == _layer ? [] : Attributes(paint).Except(_layer is { } usual ? Attributes(usual) : []);

    private void Shape(string name, Paint paint, string? title, params ReadOnlySpan<(string, string?)> geometry)
    {
        Begin(name, [.. geometry, .. Own(paint)]);
        if (title is not null)
        {
            Begin("title");
            EndWithText(title);
        }

        _xml.WriteEndElement();
    }

    private void Begin(string name, params ReadOnlySpan<(string Name, string? Value)> attributes)
    {
        _xml.WriteStartElement(name, Namespace);
        foreach (var (key, value) in attributes)
        {
            if (value is not null)
            {
                _xml.WriteAttributeString(key, value);
            }
        }
    }

    /// <summary>Ends an element with its text, in which characters that XML cannot hold are replaced.</summary>
    private void EndWithText(string text)
    {
        _xml.WriteString(string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune)));
        _xml.WriteEndElement();
    }
}
