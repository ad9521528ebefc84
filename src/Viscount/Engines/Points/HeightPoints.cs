using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// Decides the lines of sight from one eye to the points of a leaf, among walls and terrain. One to a thread.
/// </summary>
/// <remarks>
/// Points that lie close together share one search of a <see cref="Shaft"/>. Each top that it finds is tried on them
/// all in doubles, with the four functions of <see cref="TopCover"/>, and by a <see cref="HeightSight"/> where those
/// leave doubt. The tops that hid the last points are tried first, which for most hidden leaves saves the search.
/// </remarks>
internal sealed class HeightPoints(HeightTree tree, Relief relief) : ILeafJudge
{
    private const int Half = PointTree.LeafSize / 2;

    // As in TopCover.
    private const double Error = 16 * Approx.Roundoff;

    // A wider leaf than this, in width plus height, would have too much in its shaft, so its points go one by one.
    private readonly double _widest = Math.Min(4 * tree.UsualSize, 32 * relief.Terrain?.CellSize ?? double.MaxValue);
    private readonly Top[] _blockers = new Top[4];
    private int _blockerCount;

    private EyeFrame _frame;
    private PointTree _points = null!;
    private int _first;
    private uint _clear;
    private Offsets _lower, _upper;

    /// <summary>Starts on an eye, whose frame must hold the points too.</summary>
    public void Aim(in EyeFrame frame) => (_frame, _blockerCount) = (frame, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Clear(PointTree points, int leaf, uint lanes)
    {
        (_points, _first, _clear) = (points, leaf * PointTree.LeafSize, lanes);
        (_lower, _upper) = (new(points, _first, _frame), new(points, _first + Half, _frame));
        for (int i = 0; i < Math.Min(_blockerCount, _blockers.Length) && _clear != 0; i++)
        {
            _clear &= ~Hidden(_blockers[i]);
        }

        var (a, b) = points.Groups[leaf / BoxGroup.Width][leaf % BoxGroup.Width];
        if (b.X - a.X + (b.Y - a.Y) <= _widest)
        {
            return _clear == 0 ? 0 : Search();
        }

        uint clear = 0;
        for (uint rest = _clear; rest != 0; rest &= rest - 1)
        {
            _clear = rest & (0 - rest);
            clear |= Search();
        }

        return clear;
    }

    /// <summary>Returns those of the lanes that are still clear which nothing in their shaft hides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Search()
    {
        var (box, low, visitor) = (Bounds.Empty, double.PositiveInfinity, new Visitor(this));
        for (uint rest = _clear; rest != 0; rest &= rest - 1)
        {
            var (at, z) = PointAt(BitOperations.TrailingZeroCount(rest));
            (box, low) = (box.Including(at), double.MinNative(low, z));
        }

        var shaft = Shaft.To(
            new(_frame.Observer, _frame.Eye, 0), new(new(box.MinX, box.MinY, box.MaxX, box.MaxY), low, low), 0, 1);
        return shaft.Search(tree, ref visitor) || (relief.Terrain is { } terrain && shaft.Search(terrain, ref visitor))
            ? 0
            : _clear;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vertex3 PointAt(int lane) =>
        new(new(_points.Xs[_first + lane], _points.Ys[_first + lane]), _points.Elevations[_first + lane]);

    /// <summary>Those of the lanes that are still clear whose line touches the wall under a top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Hidden(in Top top)
    {
        var (p, scale, (a, b)) = (_frame.Observer, _frame.PlanScale, top.Ends);
        Point c = new((a.X - p.X) * scale, (a.Y - p.Y) * scale), d = new((b.X - p.X) * scale, (b.Y - p.Y) * scale);
        double toC = Math.Abs(c.X) + Math.Abs(c.Y), toD = Math.Abs(d.X) + Math.Abs(d.Y), k = (c.X * d.Y) - (c.Y * d.X);
        uint hidden = 0, unsure = _clear;
        if (Math.Abs(k) > (Error * toC * toD) + Approx.Underflow)
        {
            // With its ends' offsets negated, a top that runs clockwise gives the functions of the reversed one.
            double sign = double.CopySign(1, k);
            var edge = new Edge(
                new(sign * c.X, sign * c.Y), new(sign * d.X, sign * d.Y), sign * k, Error * (toC + toD),
                Error * toC * toD,
                (top.AtA - _frame.Eye) * _frame.HeightScale, (top.AtB - _frame.Eye) * _frame.HeightScale);
            var (lower, upper) = (_lower.Judge(edge), _upper.Judge(edge));
            hidden = lower.Sure | (upper.Sure << Half);
            unsure &= (lower.May | (upper.May << Half)) & ~hidden;

            // A line that ends at an end of the top, and is not along it, touches it nowhere else.
            unsure &= unsure == 0 ? 0 : ~(LanesAt(a) | LanesAt(b));
        }

        for (; unsure != 0; unsure &= unsure - 1)
        {
            int lane = BitOperations.TrailingZeroCount(unsure);
            var (eye, point) = (new Vertex3(p, _frame.Eye), PointAt(lane));
            hidden |= (!(point.At.Is(p) && point.Z == eye.Z) && new HeightSight(eye, point).Visit(top)
                ? 1u
                : 0) << lane;
        }

        return hidden & _clear;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint LanesAt(Point point)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint From(PointTree points, int first, Point point) =>
            (uint)(Vector512.Equals(Vector512.Create(points.Xs, first), Vector512.Create(point.X))
                & Vector512.Equals(Vector512.Create(points.Ys, first), Vector512.Create(point.Y)))
                    .ExtractMostSignificantBits();
        return From(_points, _first, point) | (From(_points, _first + Half, point) << Half);
    }

    /// <summary>A top in the eye's frame, with the errors of its products with a unit vector and of K.</summary>
    private readonly record struct Edge(
        Point C, Point D, double K, double Error, double ErrorOfK, double RiseC, double RiseD);

    /// <summary>Eight points in the eye's frame.</summary>
    private readonly struct Offsets
    {
        private readonly Vector512<double> _x, _y, _rise, _size;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Offsets(PointTree points, int first, in EyeFrame frame)
        {
            _x = (Vector512.Create(points.Xs, first) - Vector512.Create(frame.Observer.X)) * frame.PlanScale;
            _y = (Vector512.Create(points.Ys, first) - Vector512.Create(frame.Observer.Y)) * frame.PlanScale;
            _rise = (Vector512.Create(points.Elevations, first) - Vector512.Create(frame.Eye)) * frame.HeightScale;
            _size = Vector512.Abs(_x) + Vector512.Abs(_y);
        }

        /// <summary>The lanes that a top surely hides, and those that it may.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (uint Sure, uint May) Judge(in Edge edge)
        {
            Vector512<double> past = (_y * edge.C.X) - (_x * edge.C.Y), before = (_x * edge.D.Y) - (_y * edge.D.X);
            var least =
                Vector512.MinNative(Vector512.MinNative(past, before), past + before - Vector512.Create(edge.K));
            var error = (_size * edge.Error) + Vector512.Create(edge.ErrorOfK + Approx.Underflow);
            Vector512<double> low = least - error, high = least + error;
            if (double.IsFinite(edge.RiseC))
            {
                // No rise is above 1 in the frame, so the same error serves.
                var over = (before * edge.RiseC) + (past * edge.RiseD) - (_rise * edge.K);
                (low, high) = (Vector512.MinNative(low, over - error), Vector512.MinNative(high, over + error));
            }

            return (
                (uint)Vector512.GreaterThan(low, default).ExtractMostSignificantBits(),
                (uint)Vector512.GreaterThanOrEqual(high, default).ExtractMostSignificantBits());
        }
    }

    private readonly struct Visitor(HeightPoints owner) : IEdgeVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Visit(in Top edge)
        {
            if (owner.Hidden(edge) is not 0 and uint hidden)
            {
                owner._blockers[owner._blockerCount++ % owner._blockers.Length] = edge;
                owner._clear &= ~hidden;
            }

            return owner._clear == 0;
        }
    }
}
