using Viscount.Geometry;
using Viscount.IO.Rasters;

namespace Viscount.Cli.Maps;

/// <summary>
/// Tells, row by row, which cells are kept. A centre is inside where more shells than holes surround it.
/// </summary>
/// <remarks>
/// A centre on a ring goes with the points just east of it, or just north on a level wall, so a party wall leaves no
/// seam.
/// </remarks>
internal sealed class Mask
{
    private readonly Grid _grid;
    private readonly bool _keepsInside;
    private readonly Segment[] _edges;
    private readonly int[] _ringOf;
    private readonly bool[] _isHole;
    private readonly RowSweep _sweep;
    private readonly List<(int Ring, int Column)> _crossings = [];
    private readonly int[] _steps;

    public Mask(Scene scene, Grid grid, bool keepsInside)
    {
        var rings = Outlines.Of(scene);
        (_grid, _keepsInside, _steps) = (grid, keepsInside, new int[grid.Columns + 1]);
        _isHole = [.. rings.Select(ring => ring.IsHole)];
        _ringOf = [.. rings.SelectMany((ring, number) => Enumerable.Repeat(number, ring.Corners.Length - 1))];
        _edges =
        [
            .. rings.SelectMany(ring => ring.Corners.Zip(
                ring.Corners.Skip(1), (a, b) => a.Y < b.Y ? new Segment(a.X, a.Y, b.X, b.Y) : new(b.X, b.Y, a.X, a.Y))),
        ];
        _sweep = new(_edges);
    }

    public bool HasRings => _edges.Length > 0;

    /// <summary>Rows come from north to south.</summary>
    public void Keep(int row, Span<bool> kept)
    {
        double y = _grid.Y(row);
        _crossings.Clear();
        foreach (int edge in _sweep.Meeting(y, y))
        {
            if (y < _edges[edge].B.Y)
            {
                _crossings.Add((_ringOf[edge], FirstColumnFrom(_edges[edge], y)));
            }
        }

        // A row crosses each ring an even number of times, going in and out by turns.
        _crossings.Sort();
        Array.Clear(_steps);
        for (int i = 0; i < _crossings.Count; i++)
        {
            _steps[_crossings[i].Column] += (i % 2 == 0) == _isHole[_crossings[i].Ring] ? -1 : 1;
        }

        for (int column = 0, depth = 0; column < kept.Length; column++)
        {
            depth += _steps[column];
            kept[column] = (depth > 0) == _keepsInside;
        }
    }

    /// <summary>The first column whose centre is not west of an edge that points north.</summary>
    private int FirstColumnFrom(Segment edge, double y)
    {
        var (low, high) = (0, _grid.Columns);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Predicates.Orient(edge.A, edge.B, new Point(_grid.X(middle), y)) > 0
                ? (middle + 1, high)
                : (low, middle);
        }

        return low;
    }
}
