namespace Viscount.IO.Pictures;

/// <summary>
/// How a shape is drawn. Colours are 0xRRGGBB, the width is in pixels, and the opacity is the fill's.
/// </summary>
internal readonly record struct Paint(int? Fill = null, int? Stroke = null, double Width = 1, double Opacity = 1);

/// <summary>How text is set. The anchor is the share of its width that lies left of its place: 0, 0.5 or 1.</summary>
internal readonly record struct TextStyle(double Size, double Anchor = 0, bool IsBold = false, bool HasHalo = false)
{
    /// <summary>The height of a digit, in pixels.</summary>
    public double DigitHeight => 0.68 * Size;

    /// <summary>
    /// Room for a text in either format. An SVG's font may be wider than the lettering, and East Asian letters square.
    /// </summary>
    public double RoomFor(string text) =>
        ((IsBold ? 1.35 : 1.2) * Lettering.Width(text, DigitHeight)) + (text.Count(c => c >= 0x1100) * Size / 2);
}

/// <summary>
/// What a picture is drawn on, in pixels from the top left. A title is a tooltip, which a format may leave out.
/// </summary>
internal interface ICanvas
{
    /// <summary>
    /// Starts a named layer, which lasts until the next one. Most of its shapes have the given paint.
    /// </summary>
    void Layer(string id, Paint usual = default);

    /// <summary>A polygon. What lies within an odd number of its rings is filled.</summary>
    void Polygon(IEnumerable<Point[]> rings, Paint paint, string? title = null);

    /// <summary>Segments, with round ends.</summary>
    void Lines(IEnumerable<Segment> segments, Paint paint, string? title = null);

    /// <summary>Fills a rectangle of whole pixels, each with the colour at its centre, unless that is null.</summary>
    void Image(Bounds box, Func<Point, int?> colourAt);

    void Circle(Point centre, double radius, Paint paint, string? title = null);

    /// <summary>One line of text, at a point of its baseline.</summary>
    void Text(string text, Point at, TextStyle style);

    /// <summary>Whether the text would be legible.</summary>
    bool CanShow(string text);

    /// <summary>Writes whatever is not yet written.</summary>
    void Finish();
}
