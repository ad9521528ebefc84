using System.Diagnostics;
using Viscount.Geometry;

namespace Viscount.Sampling;

/// <summary>
/// Decides exactly whether some segments together hide all of a target from an observer. Each thread needs its own.
/// </summary>
internal sealed class ShadowCover
{
    private readonly Segment[] _scene;
    private readonly List<(Site Right, Site Left)> _shadows = [];
    private readonly Comparison<(Site Right, Site Left)> _byRightEnd;
    private Point _observer;

    public ShadowCover(Segment[] scene) => (_scene, _byRightEnd) = (scene, (a, b) => Turn(b.Right, a.Right));

    /// <summary>
    /// Whether a stretch of the target is not hidden by the occluders. The list may include the target itself.
    /// </summary>
    /// <param name="p">The observer.</param>
    /// <param name="target">The target's number.</param>
    /// <param name="wall">The target, running counter-clockwise about the observer.</param>
    /// <param name="occluders">Segment numbers.</param>
    public bool Sees(Point p, int target, in Segment wall, ReadOnlySpan<int> occluders)
    {
        Debug.Assert(Predicates.Orient(p, wall.A, wall.B) > 0, "The target runs counter-clockwise.");
        _observer = p;
        _shadows.Clear();
        foreach (int s in occluders)
        {
            if (Hides(s, target, wall))
            {
                return false;
            }
        }

        return _shadows.Count < 2 || HasGap(wall);
    }

    private int Turn(in Site from, in Site to) => Predicates.Orient(_scene, new Site(_observer), from, to);

    /// <summary>Whether one segment hides the whole target. Notes its shadow if it hides a part.</summary>
    private bool Hides(int s, int target, in Segment wall)
    {
        var (p, (right, left)) = (_observer, _scene[s]);
        int turn = Predicates.Orient(p, right, left);
        (right, left) = turn < 0 ? (left, right) : (right, left);
        bool startsBefore = Predicates.Orient(p, right, wall.A) >= 0;
        if (turn == 0 || (startsBefore ? Predicates.Orient(p, wall.A, left) : Predicates.Orient(p, right, wall.B)) <= 0)
        {
            return false;
        }

        var order = Depth.Order(new(right, left), wall);
        bool endsAfter = Predicates.Orient(p, wall.B, left) >= 0;
        Site from = new(startsBefore ? wall.A : right), to = new(endsAfter ? wall.B : left);
        if (order == DepthOrder.Crossing)
        {
            var crossing = Site.Crossing(_scene, s, target);
            _shadows.Add(Predicates.Orient(wall.A, wall.B, right) > 0 ? (from, crossing) : (crossing, to));
        }
        else if (order == DepthOrder.FirstNearer)
        {
            _shadows.Add((from, to));
        }

        return order == DepthOrder.FirstNearer && startsBefore && endsAfter;
    }

    private bool HasGap(Segment wall)
    {
        _shadows.Sort(_byRightEnd);
        var reach = new Site(wall.A);
        foreach (var (right, left) in _shadows)
        {
            if (Turn(reach, right) > 0)
            {
                return true;
            }

            reach = Turn(reach, left) > 0 ? left : reach;
        }

        return Turn(reach, new Site(wall.B)) > 0;
    }
}
