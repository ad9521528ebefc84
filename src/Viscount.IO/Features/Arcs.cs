using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.IO.Features;

/// <summary>Cuts circular arcs into chords, in the same way for every format.</summary>
internal static class Arcs
{
    /// <summary>
    /// The most degrees in one chord. It then strays from its arc by 1 - cos 2.5° of the radius, under 0.1%.
    /// </summary>
    private const double Step = 5;

    /// <summary>
    /// The number of chords for an arc. The 1e-6 keeps a right angle that was rounded up from getting a 19th chord.
    /// </summary>
    public static int Chords(double degrees) => Math.Max(1, (int)Math.Ceiling((Math.Abs(degrees) / Step) - 1e-6));

    /// <summary>The point between two chords of an arc, which turns anticlockwise if its angle is positive.</summary>
    /// <remarks>
    /// It is measured from the same end whichever way the arc runs, so that an arc that two rooms share gets identical
    /// points in both.
    /// </remarks>
    public static Point Corner(Point from, Point to, double degrees, int corner, int chords) =>
        (from.X, from.Y).CompareTo((to.X, to.Y)) < 0
            ? Along(from, to, degrees, (double)corner / chords)
            : Along(to, from, -degrees, (double)(chords - corner) / chords);

    /// <summary>
    /// Replaces the segments from <paramref name="first"/> on, which join the vertices of a CIRCULARSTRING, by the
    /// chords of its arcs. Each pair of them is one arc, and every vertex is kept.
    /// </summary>
    /// <exception cref="FormatException">With the cause and the remedy.</exception>
    public static void Bend(Shape shape, int first)
    {
        var straight = shape.Segments[first..];
        if (straight.Count == 0 || straight.Count % 2 != 0)
        {
            throw new FormatException(
                $"a CIRCULARSTRING needs 3, 5 or another odd number of vertices, not {straight.Count + 1}; correct it");
        }

        var tops = shape.KeepsZ ? shape.Tops[first..] : [.. new (double A, double B)[straight.Count]];
        shape.Segments.RemoveRange(first, straight.Count);
        shape.Tops.RemoveRange(Math.Min(first, shape.Tops.Count), shape.KeepsZ ? tops.Count : 0);
        for (int i = 0; i < straight.Count; i += 2)
        {
            var (a, b, c) = (straight[i].A, straight[i].B, straight[i + 1].B);

            // An arc that ends where it starts is a circle, with its middle vertex opposite.
            bool isCircle = a == c && a != b, isLine = Predicates.Orient(a, b, c) == 0;
            Add(shape, new(new(a, b), tops[i].A, tops[i].B), isCircle ? 180 : isLine ? 0 : Sweep(a, b, c));
            Add(shape, new(new(b, c), tops[i + 1].A, tops[i + 1].B), isCircle ? 180 : isLine ? 0 : Sweep(b, c, a));
        }
    }

    /// <summary>The degrees of an arc: twice the angle that it spans from another point of its circle.</summary>
    private static double Sweep(Point from, Point to, Point other)
    {
        var (ux, uy, vx, vy) = (from.X - other.X, from.Y - other.Y, to.X - other.X, to.Y - other.Y);
        return 360 * double.Atan2Pi((ux * vy) - (uy * vx), (ux * vx) + (uy * vy));
    }

    private static void Add(Shape shape, Top arc, double degrees)
    {
        int chords = Chords(degrees);
        if (chords > Scene.MaxSegments - shape.Segments.Count)
        {
            throw new FormatException(Shape.TooManySegments);
        }

        var previous = new Vertex3(arc.Ends.A, arc.AtA);
        for (int i = 1; i <= chords; i++)
        {
            var next = i < chords
                ? new(Corner(arc.Ends.A, arc.Ends.B, degrees, i, chords), arc.AtA + ((arc.AtB - arc.AtA) * i / chords))
                : new Vertex3(arc.Ends.B, arc.AtB);
            shape.Join(
                previous,
                next.At.IsInRange
                    ? next
                    : throw new FormatException("an arc reaches past the limit of 1e150; correct its vertices"));
            previous = next;
        }
    }

    /// <summary>
    /// The point at a fraction of the way along an arc, found by rotating and scaling the arc's chord. The centre is
    /// not used, because a nearly flat arc's is too far away to be precise.
    /// </summary>
    private static Point Along(Point from, Point to, double degrees, double share)
    {
        double halfTurns = (share - 1) * degrees / 2 / 180;
        double cos = double.CosPi(halfTurns), sin = double.SinPi(halfTurns), x = to.X - from.X, y = to.Y - from.Y;
        double scale = double.SinPi(share * degrees / 360) / double.SinPi(degrees / 360);
        return new(from.X + (((x * cos) - (y * sin)) * scale), from.Y + (((x * sin) + (y * cos)) * scale));
    }
}
