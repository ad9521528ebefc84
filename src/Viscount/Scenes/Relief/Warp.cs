using System.Runtime.CompilerServices;

namespace Viscount.Scenes;

/// <summary>
/// The places of a raster's vertices after a transformation. They are rounded to whole steps from an origin, which
/// takes half the memory of doubles. A step is about a billionth of the raster's extent.
/// </summary>
/// <param name="Origin">A point near the middle.</param>
/// <param name="Step">A power of two.</param>
/// <param name="Steps">For each vertex, its steps along x and along y.</param>
internal sealed record Warp(Point Origin, double Step, int[] Steps)
{
    public Point this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Origin.X + (Steps[2 * vertex] * Step), Origin.Y + (Steps[(2 * vertex) + 1] * Step));
    }

    /// <summary>Transforms the centres of some cells, on all threads. Null if one has no place.</summary>
    public static Warp? Of(Lattice cells, Func<Point, Point> transform)
    {
        Point At(int column, int row) => transform(new(cells.X(column), cells.Y(row)));
        var box = Bounds.Empty;
        for (int i = 0; i < 9; i++)
        {
            box = box.Including(At(i % 3 * (cells.Columns - 1) / 2, i / 3 * (cells.Rows - 1) / 2));
        }

        // That leaves room for sides that bulge by half the extent.
        double step = Math.ScaleB(1, Math.ILogB(Math.Max(box.Width, box.Height)) - 30);
        var origin = new Point(Math.Round(box.Middle.X / step) * step, Math.Round(box.Middle.Y / step) * step);
        int[] steps = new int[2 * cells.CellCount];
        var loop = Parallel.For(0, cells.Rows, (row, state) =>
        {
            for (int column = 0, next = 2 * row * cells.Columns; column < cells.Columns; column++)
            {
                var p = At(column, row);
                double x = Math.Round((p.X - origin.X) / step), y = Math.Round((p.Y - origin.Y) / step);
                (steps[next++], steps[next++]) = ((int)x, (int)y);
                if (!(Math.Abs(x) <= int.MaxValue && Math.Abs(y) <= int.MaxValue))
                {
                    state.Stop();
                }
            }
        });
        return loop.IsCompleted ? new(origin, step, steps) : null;
    }
}
