using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Sampling;

/// <summary>
/// Decides exactly whether some segments together hide all of a target from an observer. Each thread needs its own.
/// </summary>
/// <remarks>
/// The cover grows from the target's right end, by shadows that come as a list or one at a time as it needs them.
/// </remarks>
internal sealed class ShadowCover
{
    private readonly Segment[] _scene;
    private readonly List<(Site Right, Site Left)> _shadows = [];
    private readonly Comparison<(Site Right, Site Left)> _byRightEnd;
    private Point _observer;
    private int _target;
    private Segment _wall;
    private Site _reach;

    public ShadowCover(Segment[] scene) => (_scene, _byRightEnd) = (scene, (a, b) => Turn(b.Right, a.Right));

    private enum Shadow
    {
        None,
        Part,
        Whole,
    }

    /// <summary>The target, running counter-clockwise about the observer.</summary>
    public ref readonly Segment Wall => ref _wall;

    /// <summary>The target is hidden from its right end as far as the sight line through this point.</summary>
    public ref readonly Site Reach => ref _reach;

    public bool IsComplete { get; private set; }

    /// <summary>
    /// Whether a stretch of the target is not hidden by the occluders. The list may include the target itself.
    /// </summary>
    /// <param name="p">The observer.</param>
    /// <param name="target">The target's number.</param>
    /// <param name="wall">The target, running counter-clockwise about the observer.</param>
    /// <param name="occluders">Segment numbers.</param>
    public bool Sees(Point p, int target, in Segment wall, ReadOnlySpan<int> occluders)
    {
        Begin(p, target, wall);
        _shadows.Clear();
        foreach (int s in occluders)
        {
            switch (ShadowOf(s, atReach: false, out var right, out var left))
            {
                case Shadow.Whole:
                    return false;
                case Shadow.Part:
                    _shadows.Add((right, left));
                    break;
            }
        }

        if (_shadows.Count > 1)
        {
            _shadows.Sort(_byRightEnd);
            foreach (var (right, left) in _shadows)
            {
                Extend(right, left);
            }
        }

        return !IsComplete;
    }

    /// <summary>Starts an empty cover of a target, which runs counter-clockwise about the observer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(Point p, int target, in Segment wall)
    {
        Debug.Assert(Predicates.Orient(p, wall.A, wall.B) > 0, "The target runs counter-clockwise.");
        (_observer, _target, _wall, _reach, IsComplete) = (p, target, wall, new(wall.A), false);
    }

    /// <summary>Adds a segment's shadow if it hides the stretch just left of <see cref="Reach"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Extend(int s) => s != _target && ShadowOf(s, atReach: true, out var right, out var left) switch
    {
        Shadow.Whole => IsComplete = true,
        Shadow.Part => Extend(right, left),
        _ => false,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Extend(in Site right, in Site left)
    {
        if (Turn(_reach, right) > 0 || Turn(_reach, left) <= 0)
        {
            return false;
        }

        (_reach, IsComplete) = (left, Turn(left, new Site(_wall.B)) <= 0);
        return true;
    }

    private bool IsBehindAtReach(Segment s) => Depth.OrderAlong(_scene, _observer, _reach, s, _wall) > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Turn(in Site from, in Site to) => Predicates.Orient(_scene, new Site(_observer), from, to);

    /// <summary>
    /// How much of the target a segment hides; if a part, between the sight lines through two points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Shadow ShadowOf(int s, bool atReach, out Site from, out Site to)
    {
        (from, to) = (default, default);
        var (p, wall, (right, left)) = (_observer, _wall, _scene[s]);
        int turn = Predicates.Orient(p, right, left);
        (right, left) = turn < 0 ? (left, right) : (right, left);
        bool startsBefore = Predicates.Orient(p, right, wall.A) >= 0;
        if (turn == 0 || (startsBefore ? Predicates.Orient(p, wall.A, left) : Predicates.Orient(p, right, wall.B)) <= 0)
        {
            return Shadow.None;
        }

        var order = Depth.Order(new(right, left), wall);
        bool endsAfter = Predicates.Orient(p, wall.B, left) >= 0;
        (from, to) = (new(startsBefore ? wall.A : right), new(endsAfter ? wall.B : left));
        if (order == DepthOrder.Crossing)
        {
            // A crossing is slow to find, so none is found for a shadow that cannot hold the reach.
            if (atReach && (Turn(_reach, from) > 0 || Turn(_reach, to) <= 0 || IsBehindAtReach(new(right, left))))
            {
                return Shadow.None;
            }

            var crossing = Site.Crossing(_scene, s, _target);
            (from, to) = Predicates.Orient(wall.A, wall.B, right) > 0 ? (from, crossing) : (crossing, to);
            return Shadow.Part;
        }

        return order != DepthOrder.FirstNearer ? Shadow.None : startsBefore && endsAfter ? Shadow.Whole : Shadow.Part;
    }
}
