using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>
/// Triangular expansion under the stretch rule, breadth first, for up to 16 observers at once. One to a thread.
/// </summary>
/// <remarks>
/// Depth-first expansion mispredicts a branch every other step and waits for each load in turn. Here a window is
/// two <see cref="Angle"/>s, and a whole front of windows takes one step with no branch. This is a filter: an
/// observer that meets a near tie is reported as unsure, and left to <see cref="ExactExpansion"/>.
/// </remarks>
internal sealed unsafe class WavefrontExpansion(Triangulation mesh, int maxBits = 512)
{
    private readonly Splitter _splitter = Splitter.Create(maxBits);
    private readonly List<Window> _around = [];
    private readonly Point[] _observers = new Point[Tally.MaxObservers];
    private readonly Wavefront _front = new();
    private readonly Wavefront _next = new();
    private double _safeDistance;

    /// <summary>The steps that the last run took.</summary>
    public long Steps { get; private set; }

    /// <summary>
    /// Marks what each observer sees. Returns a bit for each one whose marks are not to be trusted, or −1 if
    /// together they would take more steps than allowed.
    /// </summary>
    public int Run(
        ReadOnlySpan<Point> observers, ReadOnlySpan<Place> places, Tally tally, long steps = long.MaxValue) =>
        Spread(Seed(observers, places, tally), tally, steps);

    /// <summary>
    /// Follows just the cones from one observer to some segments, a little widened so that the segments' own ends
    /// are no ties. Every mark is right. If bit i mod 16 of the result is set, segment i may be seen although it has no
    /// mark.
    /// </summary>
    public int RunTowards(Point p, Place place, ReadOnlySpan<int> segments, Tally tally)
    {
        const int Widening = 2 * Angle.Tolerance;
        int unsure = _front.Count = 0;
        _safeDistance = mesh.Vertices.HasRounded ? Angle.SafeDistance(p) : 0;
        Array.Fill(_observers, p);
        Window.Around(mesh, place, _around);
        foreach (var window in _around)
        {
            if (!TryAngles(p, window, out int right, out int left))
            {
                return -1;
            }

            _front.Reserve(_front.Count + segments.Length);
            for (int i = 0; i < segments.Length; i++)
            {
                var (owner, (a, b)) = (i % Tally.MaxObservers, mesh.Vertices.Segments[segments[i]]);
                int from = Angle.Of(a.X - p.X, a.Y - p.Y), turn = Angle.Of(b.X - p.X, b.Y - p.Y) - from;
                (from, int to) = (from + Math.Min(turn, 0) - Widening, from + Math.Max(turn, 0) + Widening);
                if (a.Is(p) || b.Is(p) || Math.Abs((long)turn) > int.MaxValue - (4 * Widening)
                    || Angle.IsTie(left - right)
                    || Angle.IsTie(from - right) || Angle.IsTie(from - left) || Angle.IsTie(to - right)
                    || Angle.IsTie(to - left))
                {
                    unsure |= 1 << owner;
                }
                else if ((from - right > 0 && left - from > 0) || (right - from > 0 && to - right > 0))
                {
                    Open(window.Link, from - right > 0 ? from : right, left - to > 0 ? to : left, owner, tally);
                }
            }
        }

        return Spread(unsure, tally, long.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Spread(int unsure, Tally tally, long steps)
    {
        Steps = 0;
        for (var (front, next) = (_front, _next); front.Count > 0; (front, next) = (next, front))
        {
            if ((Steps += front.Count) > steps)
            {
                return -1;
            }

            unsure |= _splitter.Step(mesh, front, next, _observers, _safeDistance, tally);
        }

        return unsure;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Seed(ReadOnlySpan<Point> observers, ReadOnlySpan<Place> places, Tally tally)
    {
        int unsure = _front.Count = 0;
        _safeDistance = 0;
        for (int owner = 0; owner < observers.Length; owner++)
        {
            var p = _observers[owner] = observers[owner];
            _safeDistance = mesh.Vertices.HasRounded ? Math.Max(_safeDistance, Angle.SafeDistance(p)) : 0;
            Window.Around(mesh, places[owner], _around);
            _front.Reserve(_front.Count + _around.Count);
            foreach (var window in CollectionsMarshal.AsSpan(_around))
            {
                unsure |= TryAngles(p, window, out int right, out int left) ? 0 : 1 << owner;
                Open(window.Link, right, left, owner, tally);
            }
        }

        return unsure;
    }

    /// <summary>False if a vertex is so near that its rounding may have spoilt its angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAngles(Point p, Window window, out int right, out int left)
    {
        var points = mesh.Vertices.Points;
        double rx = points[window.Right].X - p.X, ry = points[window.Right].Y - p.Y, lx = points[window.Left].X - p.X;
        double ly = points[window.Left].Y - p.Y;
        (right, left) = (Angle.Of(rx, ry), Angle.Of(lx, ly));
        return Math.Abs(rx) + Math.Abs(ry) > _safeDistance && Math.Abs(lx) + Math.Abs(ly) > _safeDistance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(int link, int right, int left, int owner, Tally tally)
    {
        if (link < 0)
        {
            tally.MarkWall(mesh.Labels, mesh.Sides[~link].Label, owner);
            return;
        }

        int i = _front.Count++;
        (_front.Links[i], _front.Rights[i], _front.Lefts[i], _front.Owners[i]) = (link, right, left, owner);
    }
}
