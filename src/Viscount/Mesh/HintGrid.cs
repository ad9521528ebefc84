using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Mesh;

/// <summary>For any point, a triangle near it. A crowded cell holds a finer grid, so clusters do no harm.</summary>
internal sealed class HintGrid
{
    private const int Crowded = 48;
    private const int MaxDepth = 4;

    private readonly Bounds _bounds;
    private readonly double _scaleX;
    private readonly double _scaleY;
    private readonly int _columns;
    private readonly int _rows;

    // A half-edge into a triangle, or the complement of the number of a finer grid.
    private readonly int[] _cells;
    private readonly HintGrid[] _finer;

    /// <param name="points">Where the vertices are.</param>
    /// <param name="halfEdges">For each of them, a half-edge that has it as apex.</param>
    /// <param name="depth">The number of grids above this one.</param>
    public HintGrid(ReadOnlySpan<Point> points, ReadOnlySpan<int> halfEdges, int depth = 0)
    {
        _bounds = Bounds.Empty;
        foreach (var p in points)
        {
            _bounds = _bounds.Including(p);
        }

        int cells = Math.Max(1, points.Length);
        _columns = Math.Clamp((int)Math.Sqrt(cells * (_bounds.Width / _bounds.Height)), 1, cells);
        _rows = cells / _columns;
        (_scaleX, _scaleY) = (_columns / _bounds.Width, _rows / _bounds.Height);
        _cells = LargeArray.Zeroed<int>(_columns * _rows);
        foreach (var p in points)
        {
            _cells[CellOf(p)]++;
        }

        // Counts become markers: the greatest int for an empty cell, or the number of a finer grid.
        List<Crowd> crowds = [];
        foreach (ref int cell in _cells.AsSpan())
        {
            bool refine = cell > Crowded && depth < MaxDepth;
            if (refine)
            {
                crowds.Add(new(new(cell), new(cell)));
            }

            cell = refine ? -crowds.Count : int.MaxValue;
        }

        for (int i = 0; i < points.Length; i++)
        {
            ref int cell = ref _cells[CellOf(points[i])];
            if (cell < 0)
            {
                crowds[~cell].Points.Add(points[i]);
                crowds[~cell].HalfEdges.Add(halfEdges[i]);
            }
            else
            {
                cell = halfEdges[i];
            }
        }

        (_finer, Bytes) = (new HintGrid[crowds.Count], 4L * _cells.Length);
        for (int i = 0; i < _finer.Length; i++)
        {
            _finer[i] = new([.. crowds[i].Points], [.. crowds[i].HalfEdges], depth + 1);
            Bytes += _finer[i].Bytes;
        }

        FillEmptyCells(crowds);
    }

    public long Bytes { get; }

    /// <summary>
    /// The hint for a point. Any half-edge may be stored in it, from any thread: it bears on speed alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref int At(Point p)
    {
        for (var grid = this; ;)
        {
            ref int cell = ref grid._cells[grid.CellOf(p)];
            if (cell >= 0)
            {
                return ref cell;
            }

            grid = grid._finer[~cell];
        }
    }

    // Conversion saturates and takes NaN to 0, which covers far points and bounds of no extent.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(Point p) =>
        (Math.Clamp((int)((p.Y - _bounds.MinY) * _scaleY), 0, _rows - 1) * _columns)
            + Math.Clamp((int)((p.X - _bounds.MinX) * _scaleX), 0, _columns - 1);

    /// <summary>Spreads hints breadth-first, so that an empty cell gets that of a nearest vertex.</summary>
    private void FillEmptyCells(List<Crowd> crowds)
    {
        int[] queue = LargeArray.Uninitialized<int>(_cells.Length);
        int count = 0;
        for (int cell = 0; cell < _cells.Length; cell++)
        {
            queue[count] = cell;
            count += _cells[cell] != int.MaxValue ? 1 : 0;
        }

        _cells[0] = count == 0 ? 0 : _cells[0];
        for (int next = 0; next < count; next++)
        {
            int cell = queue[next], column = cell % _columns;
            int halfEdge = _cells[cell] < 0 ? crowds[~_cells[cell]].HalfEdges[0] : _cells[cell];
            foreach (int beside in (ReadOnlySpan<int>)[
                column > 0 ? cell - 1 : -1, column < _columns - 1 ? cell + 1 : -1, cell - _columns, cell + _columns,
            ])
            {
                if ((uint)beside < (uint)_cells.Length && _cells[beside] == int.MaxValue)
                {
                    (_cells[beside], queue[count++]) = (halfEdge, beside);
                }
            }
        }
    }

    private sealed record Crowd(List<Point> Points, List<int> HalfEdges);
}
