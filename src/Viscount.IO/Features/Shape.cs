using Viscount.Scenes;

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

    /// <summary>Whether <see cref="Tops"/> is filled, by the readers of formats that have Z.</summary>
    public bool KeepsZ { get; set; }

    /// <summary>The Z at both ends of each segment, or NaN.</summary>
    public List<(double A, double B)> Tops { get; } = [];

    /// <summary>Whether every segment has a top: two elevations within range, or else no limit at either end.</summary>
    public bool HasZ => Tops.Count == Segments.Count && KeepsZ && Tops.TrueForAll(
        top => Math.Max(Math.Abs(top.A), Math.Abs(top.B)) <= Point.MaxCoordinate
            || top is (double.PositiveInfinity, double.PositiveInfinity));

    /// <summary>Where the lines and rings start, in a format that tells them apart; otherwise empty.</summary>
    public List<Part> Parts { get; } = [];

    /// <summary>Whether the file calls it a multi-part geometry, even if it has one part.</summary>
    public bool IsMulti { get; set; }

    /// <summary>The EPSG code that geometries of the file have named so far, or 0.</summary>
    public int Srid { get; set; }

    /// <summary>Takes the code that a geometry names, if it is above 0.</summary>
    /// <exception cref="FormatException">An earlier geometry named another.</exception>
    public void UseSrid(int srid) => Srid = srid <= 0 ? Srid
        : Srid == 0 || Srid == srid ? srid
        : throw new FormatException($"the SRID is {srid} here and {Srid} before; convert all to one coordinate system");

    /// <summary>Says that the segments from here on make a new line or ring.</summary>
    public void Begin(PartKind kind) => Parts.Add(new(Segments.Count, kind));

    /// <summary>Adds the segment between two vertices, whose Z is NaN if they have none.</summary>
    public void Join(Vertex3 from, Vertex3 to)
    {
        Segments.Add(new(from.At, to.At));
        if (KeepsZ)
        {
            Tops.Add((from.Z, to.Z));
        }
    }

    /// <summary>Adds the parts of another shape.</summary>
    public void Add(Shape other)
    {
        Parts.AddRange(other.Parts.Select(part => part with { Start = part.Start + Segments.Count }));
        Segments.AddRange(other.Segments);
        Points.AddRange(other.Points);
        IsMulti |= other.IsMulti;
    }

    /// <summary>The vertices of each part. A part is cut wherever a segment does not follow on from the last.</summary>
    public IEnumerable<(PartKind Kind, List<Point> Points)> Lines()
    {
        var kind = PartKind.Line;
        for (int i = 0, next = 0; i < Segments.Count;)
        {
            while (next < Parts.Count && Parts[next].Start <= i)
            {
                kind = Parts[next++].Kind;
            }

            List<Point> points = [Segments[i].A];
            int end = next < Parts.Count ? Math.Min(Parts[next].Start, Segments.Count) : Segments.Count;
            do
            {
                points.Add(Segments[i++].B);
            }
            while (i < end && Segments[i].A == points[^1]);
            yield return (kind, points);
        }
    }

    public void Clear()
    {
        IsMulti = false;
        Parts.Clear();
        Segments.Clear();
        Tops.Clear();
        Points.Clear();
    }
}
