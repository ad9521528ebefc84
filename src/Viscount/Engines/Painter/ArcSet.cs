using System.Diagnostics;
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
        Debug.Assert(Compare(from, to) < 0, "An interval has positive length and does not cross +x.");
        var merged = new Interval { From = from, To = to };
        int slot = None;

        // Split the tree at the arc's start. An interval that contains the start is merged into the new one.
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

        // Drop the intervals that the arc covers. One that contains its end is merged into the new one.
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
    /// Top-down splay: moves the interval that contains a heading, or else one next to it, to the root. Returns the
    /// heading's <see cref="Place"/> relative to that interval.
    /// </summary>
    private int Splay(ref int root, in Heading heading)
    {
        var all = _intervals;
        int at = root, before = None, after = None, place = Place(heading, at);
        (all[None].Left, all[None].Right) = (None, None);
        while (place != 0 && all[at].Child(place) != None)
        {
            int side = place, child = all[at].Child(side);
            place = Place(heading, child);
            if (place == side)
            {
                all[at].Child(side) = all[child].Child(-side);
                all[child].Child(-side) = at;
                (at, child) = (child, all[child].Child(side));
                if (child == None)
                {
                    break;
                }

                place = Place(heading, child);
            }

            ref int passed = ref side < 0 ? ref after : ref before;
            all[passed].Child(side) = at;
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
        public ref int Child(int side) => ref side < 0 ? ref Left : ref Right;
    }
}
