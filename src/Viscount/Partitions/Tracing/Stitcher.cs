using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>A line within a cell: the runs that hold its two ends, and the first run of each bank.</summary>
internal readonly record struct Cut(int Line, int Start, int Stop, int LeftBank, int RightBank);

/// <summary>
/// Closes a tree's cuts: joins the leaves across one that say the same, and reports edges between the others.
/// </summary>
/// <remarks>
/// A cut has two banks, each a list of runs: one for every leaf along it. Merging them settles every edge on the cut
/// and every vertex inside it. A point is inside just one cut, so each is settled once.
/// </remarks>
internal sealed class Stitcher(Runs runs, DisjointSets cells, LineTable lines, ITraceSink sink)
{
    private const int None = Runs.None;

    private int _pieces;

    /// <summary>Walks along a cut, from each point where either bank changes its leaf to the next.</summary>
    public void Close(in Cut cut)
    {
        // The right bank runs against the cut, so once it is reversed each run's start is where it is left.
        int left = cut.LeftBank, right = runs.Reverse(cut.RightBank);
        var (at, joint, behind) = (runs[cut.Start].Start, default(Joint), Leaf.Outside);
        for (bool first = true; ; first = false)
        {
            Leaf onLeft = runs[left].Leaf, onRight = runs[right].Leaf;
            int nextLeft = runs[left].Next, nextRight = runs[right].Next;
            bool last = nextLeft == None && nextRight == None;
            int order = nextLeft == None ? -1
                : nextRight == None ? 1
                : runs[nextLeft].Ahead * lines.Side(runs[nextLeft].Start.Second, runs[right].Start);
            var to = runs[last ? cut.Stop : order >= 0 ? nextLeft : right].Start;
            Joint ahead = default;
            if (onLeft.SaysTheSameAs(onRight))
            {
                cells.Join(onLeft.Number, onRight.Number);
            }
            else
            {
                int end = AddPiece(at, to, onLeft, onRight);
                Attach(ref first ? ref runs[cut.Start].Joint : ref joint, new(1, end, cut.Line, None));
                ahead = new(1, end + 1, cut.Line, None);
            }

            Settle(joint, onLeft, ahead.Degree > 0 ? onRight : behind);
            if (last)
            {
                Attach(ref runs[cut.Stop].Joint, ahead);
                runs.Release(left);
                runs.Release(right);
                return;
            }

            (at, joint, behind) = (to, ahead, onLeft);
            if (order >= 0)
            {
                Attach(ref joint, runs[nextLeft].Joint);
                runs.Release(left);
                left = nextLeft;
            }

            if (order <= 0)
            {
                Attach(ref joint, runs[right].Joint);
                runs.Release(right);
                right = nextRight;
            }
        }
    }

    /// <summary>Reports the traced polygon's outline, which starts at a run, as edges.</summary>
    public void CloseOutline(int first)
    {
        for (int run = first; run != None; run = runs[run].Next)
        {
            int next = runs[run].Next == None ? first : runs[run].Next;
            int end = AddPiece(runs[run].Start, runs[next].Start, runs[run].Leaf, Leaf.Outside);
            Attach(ref runs[run].Joint, new(1, end, None, None));
            Attach(ref runs[next].Joint, new(1, end + 1, None, None));
        }

        for (int run = first; run != None; run = runs[run].Next)
        {
            if (runs[run] is { Joint.Degree: 2, Ahead: not 0 })
            {
                sink.Straight(runs[run].Leaf, Leaf.Outside);
            }
            else
            {
                sink.Vertex(runs[run].Joint.End);
            }
        }
    }

    /// <summary>
    /// Reports a point whose pieces are all known. If they are one edge, it lies between the two leaves.
    /// </summary>
    private void Settle(in Joint joint, in Leaf one, in Leaf other)
    {
        if (joint.Degree == 2 && lines.AreParallel(joint.Line, joint.OtherLine))
        {
            sink.Straight(one, other);
        }
        else if (joint.Degree > 0)
        {
            sink.Vertex(joint.End);
        }
    }

    private int AddPiece(in Corner start, in Corner stop, in Leaf left, in Leaf right)
    {
        sink.Piece(start, stop, left, right);
        return checked(2 * _pieces++);
    }

    private void Attach(ref Joint joint, in Joint more)
    {
        if (joint.Degree == 0)
        {
            joint = more;
        }
        else if (more.Degree > 0)
        {
            sink.Join(joint.End, more.End);
            joint = joint with { Degree = joint.Degree + more.Degree, OtherLine = more.Line };
        }
    }
}
