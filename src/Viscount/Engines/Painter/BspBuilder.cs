using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>Builds one <see cref="BspTree"/>, depth first, from a stack of cells.</summary>
internal sealed class BspBuilder(Segment[] segments, BspBudget budget, CancellationToken cancellation)
{
    // Splitting lines are judged on a sample of this many fragments. A cell no larger takes a random line, since even a
    // fully unbalanced subtree of that size is cheap.
    private const int SampleSize = 24;

    private readonly Stack<Cell> _cells = new();
    private readonly Fragment[] _sample = new Fragment[SampleSize];
    private SplitMix _random = new(1);
    private Segment[] _ownLines = [];
    private BspNode[] _nodes = [];
    private Fragment[] _placed = [];

    // The fragments of the cells on the stack, in stack order. The top cell's come last, so splitting it can append
    // more without moving the others.
    private Fragment[] _waiting = [];
    private Fragment[] _right = [];
    private int _lineCount = segments.Length;
    private int _nodeCount;
    private int _placedCount;

    private Segment[] Lines => _ownLines.Length == 0 ? segments : _ownLines;

    public BspTree Build(bool forecasts)
    {
        cancellation.ThrowIfCancellationRequested();
        StartWithWholeSegments();
        while (_cells.TryPop(out var cell))
        {
            Split(cell, ChooseLine(_waiting.AsSpan(cell.Start, cell.Count)));

            // Scenes with few crossings seldom have this many fragments, and so are spared the forecast.
            if (forecasts && _placedCount > (5L * segments.Length) + 10_000)
            {
                forecasts = false;
                budget.Forecast(segments, cancellation);
            }
        }

        return new(Lines, _nodes, _nodeCount, _placed, _placedCount, (long)_ownLines.Length * Unsafe.SizeOf<Segment>());
    }

    private static Bounds Including(Bounds bounds, in Site site)
    {
        if (site.IsExact)
        {
            return bounds.Including(site.At);
        }

        // The error bound is 2u of the coordinate. Doubling it covers the u lost in rounding the sums below.
        double dx = 2 * site.X.Error, dy = 2 * site.Y.Error;
        return bounds.Including(new(site.At.X - dx, site.At.Y - dy)).Including(new(site.At.X + dx, site.At.Y + dy));
    }

    private void StartWithWholeSegments()
    {
        int walls = segments.Count(s => !s.IsPoint), count = 0;
        budget.RequireUncut(walls);
        budget.Reserve(ref _waiting, walls);
        budget.Reserve(ref _placed, walls);
        budget.Reserve(ref _nodes, walls);
        for (int s = 0; s < segments.Length; s++)
        {
            var (a, b) = segments[s];
            if (!a.Is(b))
            {
                _waiting[count++] = a.Precedes(b) ? new(new(a), new(b), s) : new(new(b), new(a), s);
            }
        }

        PushCell(0, count);
    }

    /// <summary>Pushes a cell to be split later, and returns the number of the node that it will become.</summary>
    private int PushCell(int start, int count)
    {
        if (count == 0)
        {
            return BspNode.None;
        }

        budget.Reserve(ref _nodes, _nodeCount + 1);
        _cells.Push(new(_nodeCount, start, count));
        return _nodeCount++;
    }

    /// <summary>
    /// Chooses the line of a random fragment. If that leaves nearly all the others on one side, as every line of a
    /// convex chain does, prefers an axis-parallel line that divides them evenly.
    /// </summary>
    private int ChooseLine(ReadOnlySpan<Fragment> cell)
    {
        int line = cell[_random.Next(cell.Length)].Segment;
        if (cell.Length <= SampleSize)
        {
            return line;
        }

        for (int i = 0; i < SampleSize; i++)
        {
            _sample[i] = cell[_random.Next(cell.Length)];
        }

        var (left, right, _) = Classify(segments[line]);
        if (Math.Max(left, right) < SampleSize * 7 / 8)
        {
            return line;
        }

        // Starting with the longer side keeps cells compact, and so their bounds tight.
        var bounds = Bounds.Empty;
        foreach (var fragment in _sample)
        {
            bounds = bounds.Including(fragment.From.At);
        }

        bool wide = bounds.Width >= bounds.Height;
        return AxisLine(vertical: wide) ?? AxisLine(vertical: !wide) ?? line;
    }

    /// <summary>
    /// Adds a line through the sample's median, if it cuts few fragments and has whole ones on both sides.
    /// </summary>
    private int? AxisLine(bool vertical)
    {
        Span<double> places = stackalloc double[SampleSize];
        for (int i = 0; i < SampleSize; i++)
        {
            places[i] = vertical ? _sample[i].From.At.X : _sample[i].From.At.Y;
        }

        places.Sort();
        double median = places[SampleSize / 2];
        var line = vertical ? new Segment(median, 0, median, 1) : new Segment(0, median, 1, median);
        var (left, right, cut) = Classify(line);
        if (Math.Min(left, right) < SampleSize / 4 || cut > SampleSize / 8)
        {
            return null;
        }

        if (_ownLines.Length == 0)
        {
            budget.Reserve(ref _ownLines, segments.Length + (segments.Length / 8) + 1);
            segments.CopyTo(_ownLines, 0);
        }

        budget.Reserve(ref _ownLines, _lineCount + 1);
        _ownLines[_lineCount] = line;
        return _lineCount++;
    }

    /// <summary>How many of the sample lie wholly to each side of a line, and how many it cuts.</summary>
    private (int Left, int Right, int Cut) Classify(Segment line)
    {
        Site a = new(line.A), b = new(line.B);
        int left = 0, right = 0, cut = 0;
        foreach (ref readonly var fragment in _sample.AsSpan())
        {
            int from = Predicates.Orient(Lines, a, b, fragment.From), to = Predicates.Orient(Lines, a, b, fragment.To);
            left += from + to > 0 ? 1 : 0;
            right += from + to < 0 ? 1 : 0;
            cut += from * to < 0 ? 1 : 0;
        }

        return (left, right, cut);
    }

    private void Split(Cell cell, int line)
    {
        var lines = Lines;
        var bounds = Bounds.Empty;
        int first = _placedCount, left = 0, right = 0;
        budget.Reserve(ref _right, cell.Count);
        for (int i = 0; i < cell.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var fragment = _waiting[cell.Start + i];
            bounds = Including(Including(bounds, fragment.From), fragment.To);
            var (from, to) = fragment.Segment == line
                ? (0, 0)
                : (Predicates.Side(lines, line, fragment.From), Predicates.Side(lines, line, fragment.To));
            if (from * to < 0)
            {
                var cut = Site.Crossing(lines, fragment.Segment, line);
                Fragment head = fragment with { To = cut }, tail = fragment with { From = cut };
                _waiting[cell.Start + left++] = from > 0 ? head : tail;
                _right[right++] = from > 0 ? tail : head;
            }
            else if (from + to > 0)
            {
                _waiting[cell.Start + left++] = fragment;
            }
            else if (from + to < 0)
            {
                _right[right++] = fragment;
            }
            else
            {
                budget.Reserve(ref _placed, _placedCount + 1);
                _placed[_placedCount++] = fragment;
            }
        }

        Debug.Assert(_placedCount > first || (left > 0 && right > 0), "A split places a fragment or divides the cell.");
        budget.Reserve(ref _waiting, cell.Start + left + right);
        _right.AsSpan(0, right).CopyTo(_waiting.AsSpan(cell.Start + left));

        // Pushing a cell may reallocate _nodes, so it must happen before the array is indexed.
        var node = new BspNode(
            bounds, line, first, _placedCount - first, PushCell(cell.Start, left), PushCell(cell.Start + left, right));
        _nodes[cell.Node] = node;
    }

    private readonly record struct Cell(int Node, int Start, int Count);
}
