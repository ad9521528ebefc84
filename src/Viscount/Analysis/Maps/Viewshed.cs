using System.Runtime.InteropServices;
using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>Counts, for the cells of a map, the observers who see their centres. Thread-safe.</summary>
internal sealed class Viewshed(Visibility visibility, Point[] observers, View[] views, double height)
{
    private readonly Pool<Part> _parts = new(() => new(visibility));

    public double[] Count(ReadOnlySpan<Point> cells, BatchOptions options, CancellationToken cancellation)
    {
        visibility.WithPoints(new(visibility.Scene)).PrepareFor([], [], cancellation);

        // With few observers, the threads share out the cells, in bands from west to east. Otherwise they share the
        // observers.
        int threads = Batch.Threads(options), bands = observers.Length < 4 * threads && threads > 1 ? 4 * threads : 1;
        var (all, counts, box) = (cells.ToArray(), new int[cells.Length], Bounds.Empty);
        foreach (var cell in cells)
        {
            box = box.Including(cell);
        }

        double scale = box.Width > 0 ? bands / box.Width : 0;
        void CountBands(Part part, int first, int number)
        {
            for (int band = first; band < first + number; band++)
            {
                part.Begin(all, counts, box.MinX, scale, band, bands, height);
                part.Visibility.ListInto(
                    observers, views, new(() => part), new() { Threads = bands == 1 ? threads : 1 }, cancellation);
            }
        }

        Batch.For(bands, _parts, CountBands, new() { Threads = threads }, cancellation);
        options.Progress?.Report(cells.Length);
        return Array.ConvertAll(counts, count => (double)count);
    }

    /// <summary>The cells of one band, as targets.</summary>
    private sealed class Part(Visibility shared) : IListSink
    {
        private readonly List<int> _positions = [];
        private readonly List<Point> _places = [];
        private int[] _counts = [];

        public Visibility Visibility { get; } = shared.WithPoints(new(shared.Scene));

        public void Begin(Point[] cells, int[] counts, double west, double scale, int band, int bands, double height)
        {
            _positions.Clear();
            _places.Clear();
            _counts = counts;
            for (int i = 0; i < cells.Length; i++)
            {
                if (Math.Min((int)((cells[i].X - west) * scale), bands - 1) == band)
                {
                    _positions.Add(i);
                    _places.Add(cells[i]);
                }
            }

            Visibility.Points!.Set(CollectionsMarshal.AsSpan(_places), [height]);
        }

        public void Take(int position, ReadOnlySpan<int> targets)
        {
            foreach (int target in targets)
            {
                Interlocked.Increment(ref _counts[_positions[target]]);
            }
        }
    }
}
