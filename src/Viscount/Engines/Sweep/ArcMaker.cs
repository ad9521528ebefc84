using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>Makes the arcs of all segments that can block a view or be seen.</summary>
internal sealed class ArcMaker(Segment[] segments, Rule rule, Arcs arcs)
{
    private readonly Projection _projection = new();
    private readonly List<int> _doubtful = [];

    /// <summary>
    /// Fills the table with the arcs that may be within some limits. Returns roughly the total angle of all arcs, in
    /// full turns.
    /// </summary>
    /// <remarks>Under the point rule this also marks the segments that the observer stands on.</remarks>
    public double Fill(Point p, ArcLimits? limits, Tally tally)
    {
        double turns = arcs.Count = 0;
        arcs.Reserve(limits is null ? segments.Length + Projection.Block : 0);
        for (int first = 0; first < segments.Length; first += Projection.Block)
        {
            int length = Math.Min(Projection.Block, segments.Length - first), row = arcs.Count;
            _projection.Fill(segments.AsSpan(first, length), p);
            arcs.Reserve(row + (2 * length));
            turns += AddBlock(first, length);
            for (int i = _doubtful.Count - 1; i >= 0; i--)
            {
                arcs.Move(--arcs.Count, row + _doubtful[i]);
            }

            foreach (int i in _doubtful)
            {
                AddCarefully((first + i, _projection.Nears[i], _projection.Fars[i]), p, tally);
            }

            limits?.DropOutside(row);
        }

        return turns;
    }

    /// <summary>
    /// Adds a row for each projected segment, and returns their total angle in turns. Lists as doubtful those that <see
    /// cref="AddCarefully"/> must redo.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddBlock(int first, int length)
    {
        // Widths are summed without their low bits, so that a block's sum fits in 32 bits.
        const int Coarse = 12;
        int row = arcs.Count;
        var covered = Vector<uint>.Zero;
        _doubtful.Clear();
        for (int i = 0; i < length; i += Vector<int>.Count)
        {
            Vector<int> a = new(_projection.AnglesA, i), turn = new Vector<int>(_projection.AnglesB, i) - a;
            Vector<int> near = new(_projection.Nears, i);
            Vector<int> lanes = Vector<int>.Indices + Vector.Create(i);
            Vector<int> live = Vector.LessThan(lanes, Vector.Create(length));
            Vector<uint> width = Vector.AsVectorUInt32(Vector.Abs(turn) & live);
            Vector<uint> start = Vector.AsVectorUInt32(a + Vector.Min(turn, default)) - Vector.Create(Arcs.Padding);
            var end = start + width + Vector.Create(Arcs.Margin);
            covered += width >>> Coarse;
            start.CopyTo(arcs.Starts, row + i);
            end.CopyTo(arcs.Ends, row + i);
            near.CopyTo(arcs.Nears, row + i);
            new Vector<int>(_projection.Fars, i).CopyTo(arcs.Fars, row + i);
            (lanes + Vector.Create(first)).CopyTo(arcs.Segments, row + i);

            var doubt = live
                & (Angle.IsTie(turn) | Vector.IsNegative(near) | Vector.AsVectorInt32(Vector.LessThan(end, start)));
            for (int lane = 0; doubt != Vector<int>.Zero && lane < Vector<int>.Count; lane++)
            {
                if (doubt[lane] != 0)
                {
                    _doubtful.Add(i + lane);
                }
            }
        }

        arcs.Count += length;
        return Vector.Sum(covered) / (double)(1 << (32 - Coarse));
    }

    /// <summary>For a segment that may be edge-on, touch the observer, or lie across +x.</summary>
    private void AddCarefully((int Segment, int Near, int Far) arc, Point p, Tally tally)
    {
        var (a, b) = segments[arc.Segment];
        int turn = Predicates.Orient(p, a, b);
        if (turn != 0)
        {
            Add(arc, p, turn > 0 ? a : b, turn > 0 ? b : a);
        }
        else if (rule == Rule.Point && !a.Is(b))
        {
            bool standsOn = Envelope.StandsOn(p, a, b);
            if (standsOn)
            {
                tally.Mark(arc.Segment);
            }

            if (!a.Is(p))
            {
                Add(arc, p, a, a);
            }

            if (standsOn && !b.Is(p))
            {
                Add(arc, p, b, b);
            }
        }
    }

    private void Add((int Segment, int Near, int Far) arc, Point p, Point right, Point left)
    {
        uint start = (uint)Angle.Of(right.X - p.X, right.Y - p.Y) - Arcs.Padding;
        uint end = (uint)Angle.Of(left.X - p.X, left.Y - p.Y) + Arcs.Padding;
        if (Envelope.Wraps(p, right, left))
        {
            Append(arc, 0, end);
            end = uint.MaxValue;
        }
        else if (end < start)
        {
            // Only the padding is across +x.
            (start, end) = start >= uint.MaxValue - Arcs.Margin && Envelope.IsUpper(p, right)
                ? (0, end)
                : (start, uint.MaxValue);
        }

        Append(arc, start, end);
    }

    private void Append((int Segment, int Near, int Far) arc, uint start, uint end)
    {
        Debug.Assert(start <= end, "An arc across +x is split in two.");
        int row = arcs.Count++;
        (arcs.Starts[row], arcs.Ends[row], arcs.Nears[row], arcs.Fars[row], arcs.Segments[row]) =
            (start, end, arc.Near, arc.Far, ~arc.Segment);
    }
}
