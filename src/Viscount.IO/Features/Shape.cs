namespace Viscount.IO.Features;

/// <summary>The geometry of one feature, flattened. A reader fills the same one again for each feature.</summary>
internal sealed class Shape
{
    /// <summary>The deepest nesting of brackets in JSON and WKT, and of binary geometries.</summary>
    public const int MaxDepth = 64;

    public static string TooManySegments =>
        $"the scene passes the limit of {Scene.MaxSegments} segments; cut it into parts";

    public List<Segment> Segments { get; } = [];

    public List<Point> Points { get; } = [];

    /// <summary>The EPSG code that geometries of the file have named so far, or 0.</summary>
    public int Srid { get; set; }

    /// <summary>Takes the code that a geometry names, if it is above 0.</summary>
    /// <exception cref="FormatException">An earlier geometry named another.</exception>
    public void UseSrid(int srid) => Srid = srid <= 0 ? Srid
        : Srid == 0 || Srid == srid ? srid
        : throw new FormatException($"the SRID is {srid} here and {Srid} before; convert all to one coordinate system");

    public void Clear()
    {
        Segments.Clear();
        Points.Clear();
    }
}
