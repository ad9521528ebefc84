using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>The reverse painter's algorithm, under the stretch rule. One to a thread.</summary>
/// <remarks>
/// The BSP tree yields the fragments front to back, so a fragment is visible exactly if its arc is not yet covered.
/// Arcs are closed, so any uncovered remainder is open and has positive length, as the stretch rule requires.
/// </remarks>
internal sealed class Painter(BspTree tree)
{
    private readonly ArcSet _covered = new(tree.Lines);

    // Each entry has a node's number in its upper bits and a Step in its lowest two.
    private readonly Stack<int> _pending = new();
    private Point _observer;

    private enum Step
    {
        Enter,
        PaintForwards,
        PaintBackwards,
    }

    /// <summary>Marks every segment that the observer sees.</summary>
    public void Run(Point observer, Tally tally)
    {
        var nodes = tree.Nodes;
        _observer = observer;
        _covered.Clear(observer);
        _pending.Clear();
        Push(nodes.IsEmpty ? BspNode.None : 0, Step.Enter);
        while (!_covered.IsFull && _pending.TryPop(out int entry))
        {
            var (number, step) = (entry >> 2, (Step)(entry & 3));
            ref readonly var node = ref nodes[number];
            if (step == Step.Enter)
            {
                Enter(node, number);
            }
            else
            {
                Paint(tree.Fragments.Slice(node.First, node.Count), step == Step.PaintForwards, tally);
            }
        }
    }

    private void Push(int node, Step step)
    {
        if (node != BspNode.None)
        {
            _pending.Push((node << 2) | (int)step);
        }
    }

    private void Enter(in BspNode node, int number)
    {
        bool isSingleFragment = node.Left == BspNode.None && node.Right == BspNode.None && node.Count == 1;
        if (!isSingleFragment && IsHidden(node.Bounds))
        {
            return;
        }

        // If the observer is on the line, the node's fragments are edge-on, and neither side can hide the other.
        var (a, b) = tree.Lines[node.Line];
        int side = Predicates.Orient(a, b, _observer);
        Push(side > 0 ? node.Right : node.Left, Step.Enter);
        if (side != 0)
        {
            Push(number, (side > 0) == a.Precedes(b) ? Step.PaintForwards : Step.PaintBackwards);
        }

        Push(side > 0 ? node.Left : node.Right, Step.Enter);
    }

    /// <summary>
    /// Paints the fragments of one line. Forwards means that they run counter-clockwise about the observer.
    /// </summary>
    private void Paint(ReadOnlySpan<Fragment> fragments, bool forwards, Tally tally)
    {
        // Coincident fragments are seen together, so all are tested before any is added.
        if (fragments.Length > 1)
        {
            foreach (ref readonly var fragment in fragments)
            {
                var (from, to) = Arc(fragment, forwards);
                if (!_covered.Covers(from, to))
                {
                    tally.Mark(fragment.Segment);
                }
            }
        }

        foreach (ref readonly var fragment in fragments)
        {
            var (from, to) = Arc(fragment, forwards);
            if (_covered.Add(from, to))
            {
                tally.Mark(fragment.Segment);
            }
        }
    }

    /// <summary>
    /// Whether the observer is outside a box, and the arc between its two outermost corners is covered.
    /// </summary>
    private bool IsHidden(in Bounds box)
    {
        bool left = _observer.X < box.MinX, right = _observer.X > box.MaxX, below = _observer.Y < box.MinY;
        bool above = _observer.Y > box.MaxY;
        if (_covered.IsEmpty || !(left || right || below || above))
        {
            return false;
        }

        double nearX = left ? box.MinX : box.MaxX, nearY = below ? box.MinY : box.MaxY;
        var from = new Point(below ? box.MaxX : above ? box.MinX : nearX, left ? box.MinY : right ? box.MaxY : nearY);
        var to = new Point(below ? box.MinX : above ? box.MaxX : nearX, left ? box.MaxY : right ? box.MinY : nearY);
        return _covered.Covers(Towards(new(from)), Towards(new(to)));
    }

    private (Heading From, Heading To) Arc(in Fragment fragment, bool forwards) =>
        forwards ? (Towards(fragment.From), Towards(fragment.To)) : (Towards(fragment.To), Towards(fragment.From));

    private Heading Towards(in Site site) => Heading.Of(tree.Lines, _observer, site);
}
