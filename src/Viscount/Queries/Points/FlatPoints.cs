using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Engines;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>Finds the points that an observer sees in a flat scene. One to a thread.</summary>
/// <remarks>
/// The sectors of the view open a <see cref="Horizon"/>, which drops the boxes of points that lie beyond them. A point
/// that is surely within a sector is seen unless it is behind that sector's wall. One that may be in line with a vertex
/// gets a line of sight.
/// </remarks>
internal sealed class FlatPoints(Triangulation mesh, ViewExpansion expansion, Rays rays, Blockers? blockers)
    : ILeafJudge
{
    private const int Slack = SectorAngles.Slack, BinShift = 22, Bins = 1 << (32 - BinShift);

    private readonly Horizon _horizon = new();
    private readonly SectorAngles _angles = new(mesh);
    private readonly MoverBins _movers = new();

    // For each bin of angles from the view's start, the sector in which it starts.
    private readonly int[] _sectorOf = new int[Bins + Vector512<int>.Count];

    // Each sector's wall, counter-clockwise about the observer. An open sector's has no length.
    private Segment[] _walls = [];
    private Point _observer;
    private int _origin, _count;

    public void Run(Point observer, in View view, PointTree points, Tally tally)
    {
        var sectors = expansion.Trace(observer, view, null, joins: false);
        var (limits, frame) = (expansion.LimitsOf(0), EyeFrame.Of(observer, 0, points.Bounds, 0, -1));
        _horizon.Aim(0, uint.MaxValue);
        _movers.Aim(observer, blockers is null ? [] : blockers.Movers);

        // Without angles that can be trusted, there are no sectors, and every point gets a line of sight.
        (_observer, _count) =
            (observer, !sectors.IsEmpty && _angles.Measure(sectors, limits, out _origin) ? sectors.Length : 0);
        if (_count == 0)
        {
            _horizon.Clear();
        }
        else
        {
            Open(sectors, new(mesh.Vertices, limits), frame.PlanScale);
        }

        if (points.Count > 0)
        {
            PointSearch.Run(points, points.Root, _horizon, frame, limits, this, tally);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Clear(PointTree points, int leaf, uint lanes)
    {
        var (p, starts, walls, first) = (_observer, _angles.Starts, _walls, leaf * PointTree.LeafSize);
        ReadOnlySpan<double> xs = points.Xs.AsSpan(first, PointTree.LeafSize),
        ys = points.Ys.AsSpan(first, PointTree.LeafSize);
        uint clear = 0, unsure = _count == 0 ? lanes : 0;
        for (uint rest = lanes & ~unsure; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            double x = xs[lane], y = ys[lane];
            long angle = (uint)(Angle.Of(x - p.X, y - p.Y) - _origin);
            int sector = _sectorOf[angle >> BinShift];
            sector += (int)((starts[sector + 1] - angle) >>> 63);
            while (starts[sector + 1] < angle)
            {
                sector++;
            }

            ref readonly var wall = ref walls[sector];
            double left = (wall.B.X - wall.A.X) * (y - wall.A.Y), right = (wall.B.Y - wall.A.Y) * (x - wall.A.X);
            bool isSure = (angle - starts[sector] > Slack) & (starts[sector + 1] - angle > Slack) & (sector < _count)
                & ((x != p.X) | (y != p.Y)) & (Predicates.IsClear(left, right) | wall.IsPoint);
            clear |= (left >= right ? 1u : 0) << lane;
            unsure |= (isSure ? 0 : 1u) << lane;
        }

        for (uint rest = unsure | (_movers.IsEmpty ? 0 : clear); rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            var point = new Point(xs[lane], ys[lane]);
            bool isClear = ((unsure >> lane) & 1) != 0
                ? rays.IsClear(p, point)
                : !_movers.Touch(blockers!.Movers, point);
            clear = (clear & ~(1u << lane)) | ((isClear ? 1u : 0) << lane);
        }

        return clear;
    }

    /// <summary>A bound on |dx| + |dy| to where a ray meets a wall, given the offsets of the wall's ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Reach(Point a, Point b, Point ray)
    {
        // Crossings are rounded, but by too little to turn the ray by this share.
        const double Doubt = 1e-8;
        double toA = Math.Abs(a.X) + Math.Abs(a.Y), toB = Math.Abs(b.X) + Math.Abs(b.Y),
            size = Math.Abs(ray.X) + Math.Abs(ray.Y);
        double area = (a.X * b.Y) - (a.Y * b.X) + (Doubt * toA * toB);
        double across = (ray.X * (b.Y - a.Y)) - (ray.Y * (b.X - a.X)) - (Doubt * size * (toA + toB));
        double ends = double.MaxNative(toA, toB);
        return across > 1e-100 && area > 1e-100 ? double.MinNative(area / across * size, ends) : ends;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(ReadOnlySpan<Sector> sectors, ConeVantage vantage, double scale)
    {
        _walls = _walls.Length <= sectors.Length ? new Segment[(2 * sectors.Length) + 1] : _walls;
        var (p, starts, labels, segments) = (_observer, _angles.Starts, mesh.Labels, mesh.Vertices.Segments);
        _horizon.Shut();
        starts[sectors.Length + 1] = long.MaxValue;
        for (int i = 0; i <= sectors.Length; i++)
        {
            // Whole vectors are written, and what goes too far is written over by the sectors that follow.
            long end = i < sectors.Length ? Math.Min(starts[i + 1] >> BinShift, Bins - 1) : Bins - 1;
            for (long bin = i == 0 ? 0 : (starts[i] >> BinShift) + 1; bin <= end; bin += Vector512<int>.Count)
            {
                Vector512.Create(i).CopyTo(_sectorOf, (int)bin);
            }
        }

        for (int i = 0; i < sectors.Length; i++)
        {
            var (label, right, left) = sectors[i];
            double reach = double.PositiveInfinity;
            _walls[i] = default;
            if (label != labels.Frame)
            {
                var (a, b) = segments[labels.AnySegment(label)];
                (a, b) = Predicates.Orient(p, a, b) > 0 ? (a, b) : (b, a);
                Point toA = new(a.X - p.X, a.Y - p.Y), toB = new(b.X - p.X, b.Y - p.Y);
                _walls[i] = new(a, b);
                reach =
                    double.MaxNative(Reach(toA, toB, vantage.Towards(right)), Reach(toA, toB, vantage.Towards(left)));
            }

            _horizon.Open(
                _origin + (int)starts[i] - Slack,
                (uint)(starts[i + 1] - starts[i] + (2 * Slack)),
                (float)Math.Min((1 - Silhouettes.Slack) / (reach * scale), float.MaxValue));
        }
    }
}
