namespace Viscount.IO.Features;

/// <summary>The geometry of one feature, flattened. A reader fills the same one again for each feature.</summary>
internal sealed class Shape
{
    /// <summary>The deepest nesting of brackets in JSON and WKT, and of binary geometries.</summary>
    public const int MaxDepth = 64;

    public const string HasArcs = "CIRCULARSTRING is a curve; convert curves to straight lines first";

    public static string TooManySegments =>
        $"the scene passes the limit of {Scene.MaxSegments} segments; cut it into parts";

    public List<Segment> Segments { get; } = [];

    public List<Point> Points { get; } = [];

    /// <summary>The EPSG code that geometries of the file have named so far, or 0.</summary>
    public int Srid { get; set; }

    public void Clear()
    {
        Segments.Clear();
        Points.Clear();
    }
}
