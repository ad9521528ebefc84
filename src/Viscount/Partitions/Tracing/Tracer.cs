using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>
/// Finds the edges, vertices and cells of a tree's subdivision within a convex polygon, in one depth-first traversal.
/// </summary>
/// <remarks>
/// On the way down each node splits its cell, and each leaf records itself in the <see cref="Run"/> along each of its
/// sides. On the way up a <see cref="Stitcher"/> matches the leaves on the two sides of the node's cut. Time is near
/// linear. Memory is four bytes a leaf, plus the runs of the cuts not yet matched.
/// </remarks>
internal sealed class Tracer
{
    private readonly Stack<Step> _steps = [];
    private readonly List<Side> _sides = [], _left = [], _right = [];
    private readonly List<int> _gained = [];
    private readonly Runs _runs = new();
    private readonly CellTree _tree;
    private readonly LineTable _lines;
    private readonly Stitcher _stitcher;

    public Tracer(CellTree tree, LineTable lines, ITraceSink sink) =>
        (_tree, _lines, _stitcher) = (tree, lines, new(_runs, Cells, lines, sink));

    /// <summary>The leaves that were visited, a set for each cell.</summary>
    public DisjointSets Cells { get; } = new();

    /// <summary>Traces one tree.</summary>
    /// <param name="root">Its place in <see cref="CellTree.Roots"/>.</param>
    /// <param name="polygon">Where to trace.</param>
    /// <param name="closed">Whether the polygon's outline is made of edges. Otherwise it stands for infinity.</param>
    /// <param name="check">Told the tracer's own bytes at each step. It may throw.</param>
    public void Trace(int root, CellSide[] polygon, bool closed, Action<long> check)
    {
        int[] outline = Array.ConvertAll(polygon, side => _runs.Add(side.Start, 0, Runs.None));
        for (int i = 0; i < outline.Length; i++)
        {
            _runs[outline[i]].Next = i + 1 < outline.Length ? outline[i + 1] : Runs.None;
            _sides.Add(new(outline[i], outline[i], polygon[i].Line));
        }

        _steps.Push(new(_tree.Roots[root], 0, outline.Length, 0, default));
        while (_steps.TryPop(out var step))
        {
            check(_runs.Bytes + Cells.Bytes);
            if (step.Sides == 0)
            {
                _stitcher.Close(step.Cut);
            }
            else
            {
                Visit(step);
            }
        }

        Debug.Assert(_sides.Count == 0, "Every cell that was pushed has been visited.");
        if (closed)
        {
            _stitcher.CloseOutline(outline[0]);
        }
    }

    /// <summary>
    /// Pops a cell off the stack of sides and descends the tree until a line splits the cell or a leaf is reached.
    /// </summary>
    private void Visit(in Step step)
    {
        var cell = CollectionsMarshal.AsSpan(_sides)[^step.Sides..];
        Span<int> signs = cell.Length <= 64 ? stackalloc int[cell.Length] : new int[cell.Length];
        var (link, set) = (step.Link, step.Set + Hash(step.Slot));
        while (link >= 0)
        {
            var node = _tree.Nodes.Span[link];
            bool left = false, right = false;
            for (int i = 0; i < cell.Length; i++)
            {
                signs[i] = _lines.Side(node.Line, _runs[cell[i].Corner].Start);
                (left, right) = (left | (signs[i] > 0), right | (signs[i] < 0));
            }

            if (left && right)
            {
                _steps.Push(new(0, 0, 0, 0, Split(cell, signs, node.Line)));
                _steps.Push(new(node.Right, (2 * link) + 2, _right.Count, set, default));
                _steps.Push(new(node.Left, (2 * link) + 1, _left.Count, set, default));
                CollectionsMarshal.SetCount(_sides, _sides.Count - cell.Length);
                _sides.AddRange(_right);
                _sides.AddRange(_left);
                return;
            }

            (link, set) = (left ? node.Left : node.Right, set + Hash((2 * link) + (left ? 1 : 2)));
        }

        var leaf = new Leaf(Cells.Add(), ~link, set);
        foreach (var side in cell)
        {
            _runs[side.Run].Leaf = leaf;
        }

        CollectionsMarshal.SetCount(_sides, _sides.Count - cell.Length);
    }

    private ulong Hash(int slot)
    {
        ulong hash = 0;
        if (!_tree.Gains.IsEmpty)
        {
            _gained.Clear();
            _tree.AddGains(slot, _gained);
            foreach (int target in _gained)
            {
                hash += new SplitMix((ulong)target).NextULong();
            }
        }

        return hash;
    }

    /// <summary>Splits a cell into _left and _right, and splits the run of each side that the line crosses.</summary>
    private Cut Split(ReadOnlySpan<Side> cell, ReadOnlySpan<int> signs, int line)
    {
        int leftRuns = _runs.Add(default, 0, Runs.None), rightRuns = _runs.Add(default, 0, Runs.None);
        int start = Runs.None, stop = Runs.None;
        _left.Clear();
        _right.Clear();
        for (int i = 0; i < cell.Length; i++)
        {
            var side = cell[i];
            int here = signs[i], next = signs[i + 1 == cell.Length ? 0 : i + 1];
            if (here != 0)
            {
                (here > 0 ? _left : _right).Add(side);
                if (here != -next)
                {
                    continue;
                }

                int run = _runs.Add(_lines.Meet(side.Line, line), next, _runs[side.Run].Next);
                _runs[side.Run].Next = run;
                side = new(run, run, side.Line);
            }

            // This side starts on the line. One child continues along the side, and the other turns along the cut.
            _left.Add(next > 0 ? side : new(side.Corner, leftRuns, line));
            _right.Add(next < 0 ? side : new(side.Corner, rightRuns, line));
            (start, stop) = next < 0 ? (side.Corner, stop) : (start, side.Corner);
        }

        Debug.Assert(start != Runs.None && stop != Runs.None, "The line enters and leaves the cell.");
        return new(line, start, stop, leftRuns, rightRuns);
    }

    /// <summary>A side of a cell: the run that holds its first corner, the run that it is, and its line.</summary>
    private readonly record struct Side(int Corner, int Run, int Line);

    /// <summary>A cell to visit, with the hash of its parent's set; or, with no sides, a cut to close.</summary>
    private readonly record struct Step(int Link, int Slot, int Sides, ulong Set, Cut Cut);
}
