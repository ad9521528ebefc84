using System.Diagnostics.CodeAnalysis;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>
/// A union of closed arcs of directions about an observer. An operation takes amortised logarithmic time.
/// </summary>
/// <remarks>
/// The circle is cut open at +x, and its maximal intervals are kept in a splay tree: the painter asks about
/// neighbouring directions in turn, and finds them near the root. Arcs run counter-clockwise and are under half a turn.
/// </remarks>
internal sealed class ArcSet(Segment[] lines)
{
    // Slot 0 stands for no interval, and is the scratch header while splaying.
    private const int None = 0;

    private Interval[] _intervals = new Interval[64];
    private Point _observer;
    private int _count;
    private int _root;

    public bool IsEmpty => _root == None;

    public bool IsFull =>
        !IsEmpty && _intervals[_root].From.Sector == Heading.Zero.Sector
            && _intervals[_root].To.Sector == Heading.FullTurn.Sector;

    public void Clear(Point observer) => (_observer, _count, _root) = (observer, 1, None);

    public bool Covers(in Heading from, in Heading to) =>
        from.Sector <= to.Sector
            ? Holds(from, to)
            : Holds(from, Heading.FullTurn) && (to.Sector == 0 || Holds(Heading.Zero, to));

    /// <summary>Adds an arc of positive length. Returns whether any of it was uncovered.</summary>
    public bool Add(in Heading from, in Heading to) =>
        from.Sector <= to.Sector
            ? Insert(from, to)
            : Insert(from, Heading.FullTurn) | (to.Sector != 0 && Insert(Heading.Zero, to));

    private bool Holds(in Heading from, in Heading to) =>
        !IsEmpty && Splay(ref _root, from) == 0 && Compare(to, _intervals[_root].To) <= 0;

    private bool Insert(in Heading from, in Heading to)
    {
        var merged = new Interval { From = from, To = to };
        int slot = None;

        // Part the tree at the start, taking in the interval that holds it.
        if (!IsEmpty)
        {
            int place = Splay(ref _root, from);
            ref var root = ref _intervals[_root];
            (merged.Left, merged.Right) = (root.Left, root.Right);
            if (place < 0)
            {
                (merged.Right, root.Left) = (_root, None);
            }
            else if (place > 0)
            {
                (merged.Left, root.Right) = (_root, None);
            }
            else if (Compare(to, root.To) <= 0)
            {
                return false;
            }
            else
            {
                (merged.From, slot) = (root.From, _root);
            }
        }

        // Drop all that lies before the end, again taking in the interval that holds it.
        if (merged.Right != None)
        {
            int place = Splay(ref merged.Right, to);
            ref var next = ref _intervals[merged.Right];
            next.Left = None;
            if (place >= 0)
            {
                merged.To = place == 0 ? next.To : to;
                (slot, merged.Right) = (merged.Right, next.Right);
            }
        }

        _root = slot == None ? NewSlot() : slot;
        _intervals[_root] = merged;
        return true;
    }

    private int NewSlot()
    {
        if (_count == _intervals.Length)
        {
            Array.Resize(ref _intervals, 2 * _count);
        }

        return _count++;
    }

    /// <summary>
    /// Top-down splay: lifts the interval that holds a heading, or a neighbour, and returns the heading's place against
    /// it.
    /// </summary>
    private int Splay(ref int root, in Heading heading)
    {
        var all = _intervals;
        int at = root, before = None, after = None, place = Place(heading, at);
        (all[None].Left, all[None].Right) = (None, None);
        while (place != 0 && all[at].Child(place) != None)
        {
            int halfEdge = place, child = all[at].Child(halfEdge);
            place = Place(heading, child);
            if (place == halfEdge)
            {
                all[at].Child(halfEdge) = all[child].Child(-halfEdge);
                all[child].Child(-halfEdge) = at;
                (at, child) = (child, all[child].Child(halfEdge));
                if (child == None)
                {
                    break;
                }

                place = Place(heading, child);
            }

            ref int passed = ref halfEdge < 0 ? ref after : ref before;
            all[passed].Child(halfEdge) = at;
            (passed, at) = (at, child);
        }

        (all[before].Right, all[after].Left) = (all[at].Left, all[at].Right);
        (all[at].Left, all[at].Right) = (all[None].Right, all[None].Left);
        root = at;
        return place;
    }

    /// <summary>−1 before an interval, 0 within it, +1 after it.</summary>
    private int Place(in Heading heading, int interval) =>
        Compare(heading, _intervals[interval].From) < 0 ? -1 : Compare(heading, _intervals[interval].To) > 0 ? 1 : 0;

    private int Compare(in Heading a, in Heading b) => Heading.Compare(lines, _observer, a, b);

    private struct Interval
    {
        public Heading From;
        public Heading To;
        public int Left;
        public int Right;

        [UnscopedRef]
        public ref int Child(int halfEdge) => ref halfEdge < 0 ? ref Left : ref Right;
    }
}
