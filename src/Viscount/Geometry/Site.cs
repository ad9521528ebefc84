using System.Diagnostics;

namespace Viscount.Geometry;

/// <summary>An exact point: one that doubles hold, or the crossing of the lines of two segments.</summary>
/// <param name="At">The point; for a crossing, as <see cref="Dyadic.Divide"/> rounds it.</param>
/// <param name="First">The number of one segment, or −1 where <paramref name="At"/> is exact.</param>
/// <param name="Second">The number of the other, which heads to the left of the first.</param>
internal readonly record struct Site(Point At, int First, int Second)
{
    public Site(Point exact)
        : this(exact, -1, -1)
    {
    }

    public bool IsExact => First < 0;

    public Approx X => IsExact ? Approx.Of(At.X) : Approx.OfQuotient(At.X);

    public Approx Y => IsExact ? Approx.Of(At.Y) : Approx.OfQuotient(At.Y);

    /// <summary>Where the lines of two segments that are not parallel cross.</summary>
    public static Site Crossing(Segment[] segments, int s, int t)
    {
        using var scope = Dyadic.Open();
        var p = Projective<Dyadic>.Of(segments[s]).Cross(Projective<Dyadic>.Of(segments[t]));
        Debug.Assert(p.W.Sign != 0, "The lines are not parallel.");
        var at = new Point(Dyadic.Divide(p.X, p.W, out bool exactX), Dyadic.Divide(p.Y, p.W, out bool exactY));
        return exactX && exactY ? new(at) : p.W.Sign > 0 ? new(at, s, t) : new(at, t, s);
    }

    /// <summary>The vector from a point to this one, to within 6u in each coordinate however near they are.</summary>
    public Point From(Segment[] segments, Point origin)
    {
        if (IsExact)
        {
            return new(At.X - origin.X, At.Y - origin.Y);
        }

        using var scope = Dyadic.Open();
        var p = Lift<Dyadic>(segments);
        return new(
            Dyadic.RoughQuotient(p.X - (Dyadic.Of(origin.X) * p.W), p.W),
            Dyadic.RoughQuotient(p.Y - (Dyadic.Of(origin.Y) * p.W), p.W));
    }

    /// <summary>Whether two sites have the same representation. Equal points may still differ in it.</summary>
    public bool Is(in Site other) => At.Is(other.At) && First == other.First && Second == other.Second;

    /// <summary>The exact homogeneous coordinates of the point, with W positive.</summary>
    public Projective<T> Lift<T>(Segment[] segments)
        where T : struct, IReal<T> =>
        IsExact ? Projective<T>.Of(At) : Projective<T>.Of(segments[First]).Cross(Projective<T>.Of(segments[Second]));

    /// <summary>
    /// Whether the point is an end of segment s or was constructed as a crossing of it. If not, it may still lie on
    /// that line.
    /// </summary>
    public bool IsMadeFrom(Segment[] segments, int s) =>
        IsExact ? At.Is(segments[s].A) || At.Is(segments[s].B) : First == s || Second == s;
}
