using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>An observer's range and cone, as exact tests. One to a thread, aimed anew for each observer.</summary>
internal sealed class ViewLimits(Segment[] segments, Units units)
{
    // Distances in doubles are trusted only where they differ from the range by this share of it. A squared distance
    // errs by under 8u (2u in each scaled difference, doubled by squaring, and two more roundings), which is far less.
    private const double Margin = 1e-6;

    private double _surelyInside;
    private double _surelyOutside;
    private int _turn;

    public Viewpoint Viewpoint { get; private set; }

    public Point Observer { get; private set; }

    /// <summary>Set only where the view has limits, as the viewpoint is.</summary>
    public Scale Scale { get; private set; }

    /// <summary>Infinite where there is none.</summary>
    public double Range { get; private set; }

    public bool HasRange => Range < double.PositiveInfinity;

    /// <summary>A point whose |dx| + |dy| from the observer, in the scene's coordinates, is less is in range.</summary>
    public double SureReach { get; private set; }

    /// <summary>A point whose |dx| + |dy| from the observer is more is out of range.</summary>
    public double SureMiss { get; private set; }

    public bool HasCone { get; private set; }

    public Direction Right { get; private set; }

    public Direction Left { get; private set; }

    /// <summary>Whether the cone is so narrow that its edges are one ray.</summary>
    public bool IsShut { get; private set; }

    /// <summary>Whether the cone is under half a turn wide.</summary>
    public bool IsNarrow => IsShut || _turn > 0;

    public void Aim(Point observer, in View view)
    {
        (Observer, Range) = (observer, view.Range ?? double.PositiveInfinity);
        SureReach = SureMiss = double.PositiveInfinity;
        (HasCone, IsShut, _surelyInside, _surelyOutside) = (view.Fov < 360, false, 0, double.PositiveInfinity);
        if (!view.IsLimited)
        {
            return;
        }

        Scale = Scale.At(units, observer);
        Viewpoint = new(segments, observer, Scale.X, Scale.Y);
        if (HasRange)
        {
            // A crossing is rounded by 2u of its coordinates, however near it is; 8u of the observer's covers that.
            // Outside these sizes of range a square could overflow or underflow, so nothing is sure.
            double size = (Math.Abs(observer.X) * Scale.X) + (Math.Abs(observer.Y) * Scale.Y);
            double slack = Range is > 1e-60 and < 1e60
                ? (Margin * Range) + (8 * Approx.Roundoff * size)
                : double.PositiveInfinity;
            double inner = Math.Max(0, Range - slack), outer = Range + slack;
            (_surelyInside, _surelyOutside, SureReach) =
                (inner * inner, outer * outer, inner / Math.Max(Scale.X, Scale.Y));

            // |dx| + |dy| is at most √2 times the distance.
            SureMiss = 1.5 * outer / Math.Min(Scale.X, Scale.Y);
        }

        if (HasCone)
        {
            var (right, left) = view.Edges(Scale);
            (Right, Left) = (Direction.Along(right), Direction.Along(left));
            _turn = Viewpoint.Turn(Right, Left);

            // Edges that rounding has brought together, or past each other, leave a single ray or a full turn.
            (HasCone, IsShut) = (!(view.Fov > 270 && _turn >= 0), view.Fov < 90 && _turn <= 0);
            Left = IsShut ? Right : Left;
        }
    }

    /// <summary>
    /// Aims from the middle of a box, with no cone, so that what is sure about the range holds for any observer in it.
    /// </summary>
    public void AimFrom(Bounds box, double range)
    {
        Aim(box.Middle, new() { Range = range });
        if (HasRange)
        {
            // In degrees the scale changes with the latitude, by under a fiftieth of the scale along y for each degree.
            double drift = units == Units.Degrees ? box.Height * Scale.Y / 50 / Scale.X : 0;
            double slack = (box.Width * Scale.X) + (box.Height * Scale.Y);
            slack = drift < 0.1 ? slack + (2 * drift * (range + slack)) : double.PositiveInfinity;
            double inner = Math.Max(0, Math.Sqrt(_surelyInside) - slack), outer = Math.Sqrt(_surelyOutside) + slack;
            (_surelyInside, _surelyOutside, SureReach) =
                (inner * inner, outer * outer, inner / Math.Max(Scale.X, Scale.Y));
        }
    }

    /// <summary>Whether a direction is in the closed cone.</summary>
    public bool Holds(in Direction d) => !HasCone || Viewpoint.IsSame(d, Left) || Begins(d);

    /// <summary>
    /// Cuts an open window of under half a turn to the cone. Returns whether the part that starts at the window's right
    /// edge is in the cone, and whether a part starts at the cone's right edge. Either ends at the first left edge
    /// after it.
    /// </summary>
    public (bool FromWindow, bool FromCone) Clip(in Direction right, in Direction left) =>
        !HasCone ? (true, false) : (Begins(right), !IsShut && IsBetween(right, Right, left));

    /// <summary>
    /// Whether a part that <see cref="Clip"/> found ends at the cone's left edge, and not at the window's.
    /// </summary>
    public bool EndsAtCone(in Direction start, in Direction left) => HasCone && IsBetween(start, Left, left);

    public bool Reaches(in Site site) =>
        !HasRange || SurelyReaches(site.At) || Viewpoint.IsCloser(site, Range);

    /// <summary>Whether some of a wall between two rays that meet it is in range.</summary>
    public bool Reaches(in Segment wall, in Direction right, in Direction left) =>
        !HasRange || SurelyReaches(wall)
            || (!SurelyMisses(wall.A, wall.B) && Viewpoint.IsCloser(wall, right, left, Range));

    /// <summary>
    /// True only if all of the segment between two points, which may be rounded crossings, is out of range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SurelyMisses(Point from, Point to)
    {
        Point a = Scale.Between(Observer, from), b = Scale.Between(Observer, to);
        double toA = (a.X * a.X) + (a.Y * a.Y), toB = (b.X * b.X) + (b.Y * b.Y), dot = (a.X * b.X) + (a.Y * b.Y);

        // No point of the segment has a squared length below the least of these three. Rounding moves the dot product
        // by under 8u of the sum of the other two, far less than is taken off.
        return double.MinNative(double.MinNative(toA, toB), dot - (1e-12 * (toA + toB))) > _surelyOutside
            && toA + toB < double.MaxValue;
    }

    /// <summary>True only if all of the box from a lowest corner A to a highest B is out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SurelyMisses(in Segment box)
    {
        var nearest = new Point(
            double.MinNative(double.MaxNative(Observer.X, box.A.X), box.B.X),
            double.MinNative(double.MaxNative(Observer.Y, box.A.Y), box.B.Y));
        return SurelyMisses(nearest, nearest);
    }

    /// <summary>True only if a point, which may be a rounded crossing, is in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SurelyReaches(Point p) =>
        Scale.Between(Observer, p) is var d && (d.X * d.X) + (d.Y * d.Y) < _surelyInside;

    /// <summary>True only if all of a wall is in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SurelyReaches(in Segment wall) => SurelyReaches(wall.A) && SurelyReaches(wall.B);

    /// <summary>True only if all of a box is in range.</summary>
    public bool SurelyReaches(Bounds box) =>
        SurelyReaches(new Segment(box.MinX, box.MinY, box.MaxX, box.MaxY))
        && SurelyReaches(new Segment(box.MinX, box.MaxY, box.MaxX, box.MinY));

    private bool IsBetween(in Direction right, in Direction d, in Direction left) =>
        Viewpoint.Turn(right, d) > 0 && Viewpoint.Turn(d, left) > 0;

    /// <summary>Whether the directions just left of one are in the cone.</summary>
    private bool Begins(in Direction d)
    {
        int pastRight = Viewpoint.Turn(Right, d), beforeLeft = Viewpoint.Turn(d, Left);
        return !IsShut
            && (_turn > 0
                ? pastRight >= 0 && beforeLeft > 0
                : pastRight > 0 || beforeLeft > 0 || Viewpoint.IsSame(Right, d));
    }
}
