using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>The exact direction from an observer to a site, ordered counter-clockwise from +x.</summary>
/// <param name="Sector">
/// 0 along +x, 1 above the observer, 2 along −x, 3 below, and 4 along +x after a full turn.
/// </param>
/// <param name="Through">A point in that direction. It matters only in the odd sectors.</param>
internal readonly record struct Heading(int Sector, Site Through)
{
    public static Heading Zero => new(0, default);

    public static Heading FullTurn => new(4, default);

    /// <summary>The direction to a site that is not the observer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Heading Of(Segment[] segments, Point observer, in Site site)
    {
        int rise = site.IsExact ? Math.Sign(site.At.Y - observer.Y) : (site.Y - Approx.Of(observer.Y)).CertainSign;
        return new(rise == 0 ? SectorExactly(segments, observer, site) : 2 - rise, site);
    }

    /// <summary>Negative if a comes before b, zero if they are one direction, else positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Compare(Segment[] segments, Point observer, in Heading a, in Heading b) =>
        a.Sector != b.Sector || (a.Sector & 1) == 0
            ? a.Sector - b.Sector
            : Predicates.Orient(segments, new Site(observer), b.Through, a.Through);

    private static int SectorExactly(Segment[] segments, Point observer, in Site site)
    {
        int rise = Predicates.Orient(segments, new(new(0, observer.Y)), new(new(1, observer.Y)), site);
        return rise != 0
            ? 2 - rise
            : 1 + Predicates.Orient(segments, new(new(observer.X, 0)), new(new(observer.X, 1)), site);
    }
}
