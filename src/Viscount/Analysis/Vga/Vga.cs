using Viscount.Analysis;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// Visibility graph analysis: how central each of some places is, where two are joined if they see each other.
/// </summary>
/// <remarks>The graph and every depth are exact. The measures are depthmapX's. Immutable and thread-safe.</remarks>
public sealed class Vga
{
    private readonly Visibility _visibility;
    private readonly MapGrid? _grid;
    private readonly string[] _columns;
    private readonly double[][] _values;
    private readonly Point[] _places;

    private Vga(Visibility visibility, VgaOptions options)
    {
        (_visibility, _grid, _places) = (visibility, visibility.Points!.Grid, [.. visibility.Points.Places]);
        _columns = [.. ColumnsFor(options)];
        _values = Array.ConvertAll(_columns, _ => new double[_places.Length]);
    }

    /// <summary>The scene.</summary>
    public Scene Scene => _visibility.Scene;

    /// <summary>The nodes.</summary>
    public IReadOnlyList<Point> Places => _places;

    /// <summary>The names of the measures, as <see cref="ColumnsFor"/> gives them.</summary>
    public IReadOnlyList<string> Columns => _columns;

    /// <summary>A measure's value for each node, with NaN where it is undefined.</summary>
    /// <exception cref="ArgumentException">It is none of the <see cref="Columns"/>.</exception>
    public IReadOnlyList<double> this[string column] => Array.IndexOf(_columns, column) is >= 0 and int number
        ? _values[number]
        : throw new ArgumentException(
            $"The measure must be one of {string.Join(", ", _columns)}, not '{column}'.", nameof(column));

    /// <summary>The names of the measures that some options give, such as <c>integration</c>.</summary>
    public static IReadOnlyList<string> ColumnsFor(VgaOptions? options) =>
    [
        "connectivity",
        .. GlobalMeasures.Names,
        .. options?.Local == true ? LocalMeasures.Names : [],
        .. options?.DepthFrom is null ? [] : (string[])["step_depth"],
    ];

    /// <summary>Whether a measure's values are whole numbers.</summary>
    public static bool IsWhole(string column) => column is "connectivity" or "nodes" or "step_depth";

    /// <summary>Finds the graph and measures it.</summary>
    /// <param name="visibility">
    /// The scene, with the nodes as its <see cref="Visibility.Points"/>. With heights, each looks from its own height.
    /// </param>
    /// <param name="options">What to join and measure, or null for the global measures.</param>
    /// <param name="batch">The threads to use. Progress is in thousandths of the work.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The targets are not points, or an option is out of range.</exception>
    /// <exception cref="ConflictException">The scene is live, or has one-way walls.</exception>
    /// <exception cref="MemoryLimitException">The graph would not fit, which a sample shows early.</exception>
    public static Vga Analyse(
        Visibility visibility, VgaOptions? options = null, BatchOptions? batch = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        visibility.Require(Traits.Vga);
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Radius ?? 1, 1, nameof(options));
        new View { Range = options.Range }.Validate(nameof(options));
        var vga = visibility.Points is null
            ? throw new ArgumentException("The nodes must be the targets; use WithPoints.", nameof(visibility))
            : new Vga(visibility, options);
        if (vga._places.Length > 0)
        {
            vga.Measure(options, batch, cancellation);
        }

        return vga;
    }

    /// <summary>A map of one measure, on the grid of nodes that are a floor. Other cells have no value.</summary>
    /// <exception cref="ArgumentException">
    /// It is none of the <see cref="Columns"/>, or the nodes were not made by <see cref="TargetPoints.OfFloor"/>.
    /// </exception>
    public GridMap MapOf(string column)
    {
        var (values, grid) =
            (this[column], _grid ?? throw new ArgumentException("A map needs nodes that are the cells of a grid."));
        long[] cells = Array.ConvertAll(_places, grid.CellAt);
        double ValueAt(Point centre) =>
            Array.BinarySearch(cells, grid.CellAt(centre)) is >= 0 and int node ? values[node] : double.NaN;
        var measure = new Measure(
            column, column.Replace('_', ' '), Traits.None, (_, centres, _, _, _) =>
                Array.ConvertAll(centres.ToArray(), ValueAt));
        return new(grid, MapMeasure.Of(measure, _visibility));
    }

    private void Measure(VgaOptions options, BatchOptions? batch, CancellationToken cancellation)
    {
        int count = _places.Length, blocks = (count + DepthSearch.Width - 1) / DepthSearch.Width, stages = options.Local
            ? 3
            : 2;
        BatchOptions Stage(int stage, int total) => new()
        {
            Threads = batch?.Threads,
            Progress = batch?.Progress is { } told ? new StageProgress(told, stage, stages, total) : null,
        };
        var links = new (int, int)[options.Links.Count];
        for (int i = 0; i < links.Length; i++)
        {
            links[i] = (Nearest(options.Links[i].A), Nearest(options.Links[i].B));
        }

        int? origin = options.DepthFrom is { } from ? Nearest(from) : null;
        long scratch = (long)count * DepthSearch.NodeBytes * Math.Min(Batch.Threads(batch), blocks);
        var graph = new RunGraph(_visibility, Views(options.Range), links, scratch, Stage(0, count), cancellation);
        for (int node = 0; node < count; node++)
        {
            _values[0][node] = graph.Degrees[node];
        }

        var searches = new Pool<DepthSearch>(() => new(graph));
        void SearchBlocks(DepthSearch search, int first, int number)
        {
            for (int start = first * DepthSearch.Width; start < Math.Min(
                (first + number) * DepthSearch.Width, count); start += DepthSearch.Width)
            {
                MeasureDepths(search, graph.InOrder.AsSpan(start, Math.Min(DepthSearch.Width, count - start)),
                    options.Radius, cancellation);
            }
        }

        Batch.For(blocks, searches, SearchBlocks, Stage(1, blocks), cancellation);
        if (origin is { } source)
        {
            using var search = searches.Rent();
            FindStepDepths(search.Item, source, cancellation);
        }

        void MeasureLocally(LocalMeasures local, int first, int number)
        {
            for (int node = first; node < first + number; node++)
            {
                local.Write(_values.AsSpan(1 + GlobalMeasures.Names.Length), node);
            }
        }

        Batch.For(options.Local
            ? count
            : 0, new Pool<LocalMeasures>(() => new(graph)), MeasureLocally, Stage(2, count), cancellation);
    }

    /// <summary>Each node looks from where the others see it.</summary>
    private View[] Views(double? range)
    {
        var views = new View[Scene.HasHeights ? _places.Length : 1];
        for (int node = 0; node < views.Length; node++)
        {
            views[node] = new() { Range = range, Eye = Scene.HasHeights ? _visibility.Points!.EyeOf(node) : null };
        }

        return views;
    }

    private void MeasureDepths(
        DepthSearch search, ReadOnlySpan<int> sources, int? radius, CancellationToken cancellation)
    {
        var (measures, counts, logFactorial) = (new GlobalMeasures[sources.Length], new int[sources.Length], 0.0);
        search.Begin(sources);
        for (int depth = 1; depth <= (radius ?? int.MaxValue) && search.Advance(); depth++)
        {
            cancellation.ThrowIfCancellationRequested();
            search.Count(counts);
            logFactorial += Math.Log2(depth + 1);
            for (int i = 0; i < counts.Length; i++)
            {
                measures[i].Add(counts[i], depth, logFactorial);
            }
        }

        for (int i = 0; i < sources.Length; i++)
        {
            measures[i].Write(_values.AsSpan(1), sources[i]);
        }
    }

    private void FindStepDepths(DepthSearch search, int source, CancellationToken cancellation)
    {
        Array.Fill(_values[^1], double.NaN);
        search.Begin([source]);
        for (int depth = 0; depth == 0 || search.Advance(); depth++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int node in search.Changed)
            {
                _values[^1][node] = depth;
            }
        }
    }

    /// <summary>The first of the nodes that are nearest a point.</summary>
    private int Nearest(Point point)
    {
        point.RequireInRange("options");
        var (scale, nearest, least) = (Scale.At(Scene.Units, point), 0, double.PositiveInfinity);
        for (int node = 0; node < _places.Length; node++)
        {
            var (x, y) = scale.Between(point, _places[node]);
            (nearest, least) = (x * x) + (y * y) < least ? (node, (x * x) + (y * y)) : (nearest, least);
        }

        return nearest;
    }

    private sealed class StageProgress(IProgress<int> target, int stage, int stages, int total) : IProgress<int>
    {
        public void Report(int value) => target.Report((int)(1000 * (stage + ((double)value / total)) / stages));
    }
}
