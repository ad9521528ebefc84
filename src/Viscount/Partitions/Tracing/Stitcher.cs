using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// A node's line clipped to its cell: the runs that start at its two ends, and the first run on each side of it.
/// </summary>
internal readonly record struct Cut(int Line, int Start, int Stop, int LeftRuns, int RightRuns);

/// <summary>
/// Compares the leaves that face each other across a cut. Merges them into one cell if their answers are the same, and
/// otherwise reports an edge between them.
/// </summary>
/// <remarks>
/// Each side of a cut is a list of runs, one for each leaf along it. Merging the two lists finds every edge on the cut
/// and every vertex in its interior. A point is interior to only one cut, so each is reported once.
/// </remarks>
internal sealed class Stitcher(Runs runs, DisjointSets cells, LineTable lines, ITraceSink sink)
{
    private const int None = Runs.None;

    private int _fragments;

    /// <summary>Walks along a cut, stopping wherever the leaf on either side changes.</summary>
    public void Close(in Cut cut)
    {
        // The runs on the right are directed against the cut. Once their list is reversed, the walk leaves each at its
        // Start.
        int left = cut.LeftRuns, right = runs.Reverse(cut.RightRuns);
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
            if (onLeft.HasSameAnswerAs(onRight))
            {
                cells.Join(onLeft.Number, onRight.Number);
            }
            else
            {
                int end = AddFragment(at, to, onLeft, onRight);
                Attach(ref first ? ref runs[cut.Start].Joint : ref joint, new(1, end, cut.Line, None));
                ahead = new(1, end + 1, cut.Line, None);
            }

            ReportPoint(joint, onLeft, ahead.Degree > 0 ? onRight : behind);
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
            int end = AddFragment(runs[run].Start, runs[next].Start, runs[run].Leaf, Leaf.Outside);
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
    /// Reports a point at which all fragments are known: as a vertex, or as a point inside a straight edge between the
    /// two leaves.
    /// </summary>
    private void ReportPoint(in Joint joint, in Leaf one, in Leaf other)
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

    private int AddFragment(in Corner start, in Corner stop, in Leaf left, in Leaf right)
    {
        sink.EdgeFragment(start, stop, left, right);
        return checked(2 * _fragments++);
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
