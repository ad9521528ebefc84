using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>
/// A direction from an observer: towards a site, or, if IsVector, along the vector that the site holds.
/// </summary>
internal readonly record struct Direction(Site Site, bool IsVector = false)
{
    public static Direction Along(Point vector) => new(new Site(vector), true);

    /// <summary>
    /// The direction as a vector, rounded, for an observer. A near crossing's own rounding would turn it, or leave no
    /// vector at all, so that one is worked out exactly.
    /// </summary>
    public Point From(Segment[] segments, Point observer)
    {
        var rough = IsVector ? Site.At : new(Site.At.X - observer.X, Site.At.Y - observer.Y);
        return Site.IsExact || Math.Abs(rough.X) + Math.Abs(rough.Y) > Angle.SafeDistance(observer)
            ? rough
            : Site.From(segments, observer);
    }
}

/// <summary>
/// Exact predicates on directions and distances from one observer. Distances are measured after multiplying x and y by
/// their scales.
/// </summary>
internal readonly struct Viewpoint(Segment[] segments, Point observer, double scaleX, double scaleY)
{
    /// <summary>A polynomial whose sign is wanted: evaluated with error bounds first, and exactly if need be.</summary>
    private interface IFormula
    {
        T Value<T>(in Viewpoint viewpoint)
            where T : struct, IReal<T>;
    }

    public Point Observer => observer;

    /// <summary>+1 if b is left of a, −1 if right, 0 if they are the same or opposite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(in Direction a, in Direction b) => a.Site.IsExact && b.Site.IsExact
        ? Predicates.Cross(a.IsVector ? default : observer, a.Site.At, b.IsVector ? default : observer, b.Site.At)
        : Sign(new Product(a, b, Dot: false));

    public bool IsSame(in Direction a, in Direction b) => Turn(a, b) == 0 && Sign(new Product(a, b, Dot: true)) > 0;

    public bool IsCloser(in Site site, double range) => Sign(new Distance(new(site), range)) < 0;

    /// <summary>Whether a ray that meets a wall's line does so closer than a range.</summary>
    public bool MeetsCloser(in Direction ray, in Segment wall, double range) =>
        Sign(new HitDistance(ray, wall, range)) < 0;

    /// <summary>Whether any of a wall between two rays that meet it is closer than a range.</summary>
    public bool IsCloser(in Segment wall, in Direction right, in Direction left, double range) =>
        Sign(new HitDistance(null, wall, range)) < 0
        && (MeetsCloser(right, wall, range) || MeetsCloser(left, wall, range)
            || Sign(new SideOfFoot(right, wall)) * Sign(new SideOfFoot(left, wall)) < 0);

    private int Sign<TFormula>(in TFormula formula)
        where TFormula : struct, IFormula
    {
        int sign = formula.Value<Approx>(this).CertainSign;
        if (sign != 0)
        {
            return sign;
        }

        using var scope = Dyadic.Open();
        return formula.Value<Dyadic>(this).Sign;
    }

    /// <summary>The vector of a direction, scaled to units of distance, in homogeneous coordinates.</summary>
    private Projective<T> Lift<T>(in Direction d)
        where T : struct, IReal<T>
    {
        var p = typeof(T) == typeof(Approx)
            ? Unsafe.BitCast<Projective<Approx>, Projective<T>>(new(d.Site.X, d.Site.Y, Approx.Of(1)))
            : d.Site.Lift<T>(segments);
        var from = d.IsVector ? default : observer;
        return new((p.X - (T.Of(from.X) * p.W)) * T.Of(scaleX), (p.Y - (T.Of(from.Y) * p.W)) * T.Of(scaleY), p.W);
    }

    private (T X, T Y) Between<T>(Point from, Point to)
        where T : struct, IReal<T> =>
        ((T.Of(to.X) - T.Of(from.X)) * T.Of(scaleX), (T.Of(to.Y) - T.Of(from.Y)) * T.Of(scaleY));

    private readonly record struct Product(Direction A, Direction B, bool Dot) : IFormula
    {
        public T Value<T>(in Viewpoint viewpoint)
            where T : struct, IReal<T>
        {
            Projective<T> a = viewpoint.Lift<T>(A), b = viewpoint.Lift<T>(B);
            return Dot ? (a.X * b.X) + (a.Y * b.Y) : (a.X * b.Y) - (a.Y * b.X);
        }
    }

    /// <summary>Has the sign of the distance to a point minus the range.</summary>
    private readonly record struct Distance(Direction To, double Range) : IFormula
    {
        public T Value<T>(in Viewpoint viewpoint)
            where T : struct, IReal<T>
        {
            var d = viewpoint.Lift<T>(To);
            var limit = T.Of(Range) * d.W;
            return (d.X * d.X) + (d.Y * d.Y) - (limit * limit);
        }
    }

    /// <summary>
    /// Has the sign of the distance to where a ray meets a wall's line, minus the range. A ray d meets the line through
    /// w along u at d(w × u)/(d × u). With no ray, the perpendicular to the line is used.
    /// </summary>
    private readonly record struct HitDistance(Direction? Ray, Segment Wall, double Range) : IFormula
    {
        public T Value<T>(in Viewpoint viewpoint)
            where T : struct, IReal<T>
        {
            var (w, u) = (viewpoint.Between<T>(viewpoint.Observer, Wall.A), viewpoint.Between<T>(Wall.A, Wall.B));
            var d = Ray is { } ray ? viewpoint.Lift<T>(ray) : new(-u.Y, u.X, default);
            T numerator = (w.X * u.Y) - (w.Y * u.X), limit = T.Of(Range) * ((d.X * u.Y) - (d.Y * u.X));
            return (((d.X * d.X) + (d.Y * d.Y)) * numerator * numerator) - (limit * limit);
        }
    }

    /// <summary>Its sign tells on which side of the foot of the perpendicular a ray meets a wall's line.</summary>
    private readonly record struct SideOfFoot(Direction Ray, Segment Wall) : IFormula
    {
        public T Value<T>(in Viewpoint viewpoint)
            where T : struct, IReal<T>
        {
            var (d, u) = (viewpoint.Lift<T>(Ray), viewpoint.Between<T>(Wall.A, Wall.B));
            return (d.X * u.X) + (d.Y * u.Y);
        }
    }
}
