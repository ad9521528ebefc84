using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.Analysis;

namespace Viscount;

/// <summary>A measure at the centre of each cell of a grid. Nothing is computed until it is asked for.</summary>
/// <remarks>Immutable and thread-safe. Memory does not grow with the number of rows.</remarks>
/// <param name="grid">The cells.</param>
/// <param name="measure">What is shown.</param>
public sealed class GridMap(MapGrid grid, MapMeasure measure)
{
    private const int StripCells = 1 << 18;

    /// <summary>The cells.</summary>
    public MapGrid Grid { get; } = grid ?? throw new ArgumentNullException(nameof(grid));

    /// <summary>What is shown.</summary>
    public MapMeasure Measure { get; } = measure ?? throw new ArgumentNullException(nameof(measure));

    /// <summary>Which cells are computed, or null for all.</summary>
    public MapMask? Mask { get; init; }

    /// <summary>Computes the map, and hands over its rows from north to south on the calling thread.</summary>
    /// <param name="takeRow">
    /// Given each row's number and its values from west to east, with NaN for a cell that the mask leaves out, or whose
    /// value is undefined.
    /// </param>
    /// <param name="options">The threads to use. Progress is the number of rows computed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public MapSummary Compute(
        Action<int, ReadOnlySpan<double>> takeRow,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(takeRow);
        int height = Math.Clamp(StripCells / Grid.Columns, 1, Grid.Rows);
        var (summary, centres) = (new MapSummary(), new List<Point>());
        var (kept, values) = (new bool[height * Grid.Columns], new double[Grid.Columns]);
        var sweep = Mask is null ? null : new MaskSweep(Mask, Grid);
        Array.Fill(kept, true);
        for (int first = 0; first < Grid.Rows; first += height)
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(height, Grid.Rows - first);
            FindCentres(Grid, first, rows, sweep, kept, centres);
            var progress = options?.Progress is { } told ? new RowProgress(told, first, rows, centres.Count) : null;
            progress?.Report(0);
            long start = Stopwatch.GetTimestamp();
            double[] found = Measure.Evaluate(
                CollectionsMarshal.AsSpan(centres), (options ?? new()) with { Progress = progress }, cancellation);
            summary.MeasureTime += Stopwatch.GetElapsedTime(start);

            for (int row = 0, next = 0; row < rows; row++)
            {
                for (int column = 0; column < values.Length; column++)
                {
                    values[column] = kept[(row * values.Length) + column] ? found[next++] : double.NaN;
                    if (!double.IsNaN(values[column]))
                    {
                        summary.Add(centres[next - 1], values[column]);
                    }
                }

                takeRow(first + row, values);
            }
        }

        options?.Progress?.Report(Grid.Rows);
        return summary;
    }

    /// <summary>Marks the cells of a strip that are kept, and lists their centres.</summary>
    internal static void FindCentres(
        MapGrid grid, int first, int rows, MaskSweep? sweep, bool[] kept, List<Point> centres)
    {
        centres.Clear();
        for (int row = 0; row < rows; row++)
        {
            var keptInRow = kept.AsSpan(row * grid.Columns, grid.Columns);
            sweep?.Keep(first + row, keptInRow);
            double y = grid.Y(first + row);
            for (int column = 0; column < keptInRow.Length; column++)
            {
                if (keptInRow[column])
                {
                    centres.Add(new(grid.X(column), y));
                }
            }
        }
    }

    /// <summary>Turns the number of a strip's centres that are done into a number of the map's rows.</summary>
    private sealed class RowProgress(IProgress<int> target, int first, int rows, int centres) : IProgress<int>
    {
        public void Report(int value) => target.Report(first + (int)((long)rows * value / Math.Max(centres, 1)));
    }
}
