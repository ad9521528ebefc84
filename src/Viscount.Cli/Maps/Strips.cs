using System.Diagnostics;
using Viscount.Cli.Running;
using Viscount.IO.Rasters;

namespace Viscount.Cli.Maps;

/// <summary>
/// Counts a grid's cells a strip of rows at a time and writes them, keeping the progress bar and the stats.
/// </summary>
internal sealed class Strips(Job job, Grid grid, Mask? mask, View view) : IProgress<int>
{
    private const int StripCells = 1 << 18;

    private int _firstRow, _rows, _observers;

    public Summary Run(CellCounter counter, IRasterWriter writer)
    {
        int height = Math.Clamp(StripCells / grid.Columns, 1, grid.Rows);
        var (summary, centres, options) = (new Summary(), new ObserverChunk(height * grid.Columns, view),
            new BatchOptions { Threads = job.Threads, Progress = this });
        var (kept, line) = (new bool[height * grid.Columns], new double[grid.Columns]);
        var (answering, builtBefore) = (TimeSpan.Zero, counter.Built().Time);
        Array.Fill(kept, true);
        for (_firstRow = 0; _firstRow < grid.Rows; _firstRow += _rows)
        {
            _rows = Math.Min(height, grid.Rows - _firstRow);
            Gather(kept, centres);
            Report(0);
            long start = Stopwatch.GetTimestamp();
            var countOf = counter.Count(centres, options);
            answering += Stopwatch.GetElapsedTime(start);

            for (int row = 0, next = 0; row < _rows; row++)
            {
                for (int column = 0; column < line.Length; column++)
                {
                    line[column] = double.NaN;
                    if (kept[(row * line.Length) + column])
                    {
                        line[column] = countOf(next);
                        summary.Add(centres.Points[next++], line[column]);
                    }
                }

                writer.Write(line);
            }
        }

        job.Progress.Show("Writing the map");
        writer.Finish();
        (job.Stats.Build, job.Stats.Bytes) = counter.Built();
        (job.Stats.Query, job.Stats.Observers) = (answering - (job.Stats.Build - builtBefore), summary.Cells);
        return summary;
    }

    public void Report(int value) =>
        job.Progress.Show(
            "Counting cells", (_firstRow + ((double)_rows * value / Math.Max(_observers, 1))) / grid.Rows);

    private void Gather(bool[] kept, ObserverChunk centres)
    {
        centres.Clear();
        for (int row = 0; row < _rows; row++)
        {
            var keptInRow = kept.AsSpan(row * grid.Columns, grid.Columns);
            mask?.Keep(_firstRow + row, keptInRow);
            double y = grid.Y(_firstRow + row);
            for (int column = 0; column < keptInRow.Length; column++)
            {
                if (keptInRow[column])
                {
                    centres.Add(new(new(grid.X(column), y), null));
                }
            }
        }

        _observers = centres.Count;
    }
}
