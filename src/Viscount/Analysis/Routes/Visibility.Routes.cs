using Viscount.Analysis;
using Viscount.Events;
using Viscount.Runtime;

namespace Viscount;

// The questions about a moving observer.
public sealed partial class Visibility
{
    // The edges that a thread traces in one go.
    private const int EdgesInPart = 16;

    private Pool<RouteTracer> RouteTracers => field ??= new(() => new(_structures.Locator(default), _chosen));

    /// <summary>
    /// Finds exactly where along a polyline each target comes into view and leaves it, on the caller's thread. The path
    /// may cross walls, run along them, stand still and double back.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A point is out of range.</exception>
    /// <exception cref="ConflictException">
    /// The scene has heights, or the rule is <see cref="Rule.Point"/>.
    /// </exception>
    public Route Route(IEnumerable<Point> path, CancellationToken cancellation = default) =>
        RouteAll([path], new() { Threads = 1 }, cancellation)[0];

    /// <summary>The <see cref="Route"/> of each path, on many threads. Progress counts the paths' points.</summary>
    /// <inheritdoc cref="Route" path="/exception"/>
    public Route[] RouteAll(
        IEnumerable<IEnumerable<Point>> paths, BatchOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        Require(Traits.Route);

        Point[][] given = [.. paths.Select(path => path.ToArray())];
        var lines = Array.ConvertAll(given, path => new Polyline(path, Scene.Units));
        var parts = lines.SelectMany((line, number) => Enumerable.Range(0, (line.Edges + EdgesInPart - 1) / EdgesInPart)
            .Select(part => (Line: number, First: part * EdgesInPart))).ToArray();
        var changes = new RouteChanges[parts.Length];
        _structures.Locator(cancellation);
        var progress = options?.Progress is { } listener
            ? new ScaledProgress(listener, given.Sum(path => (double)path.Length) / parts.Length)
            : null;
        Batch.For(
            parts.Length, RouteTracers, TraceParts, (options ?? new()) with { Progress = progress }, cancellation);

        var joiners = Array.ConvertAll(lines, line => new LegJoiner(line));
        for (int i = 0; i < parts.Length; i++)
        {
            joiners[parts[i].Line].Add(changes[i]);
        }

        return Array.ConvertAll(joiners, joiner => joiner.Finish());

        void TraceParts(RouteTracer tracer, int start, int count)
        {
            for (int i = start; i < start + count; i++)
            {
                var (line, first) = (lines[parts[i].Line], parts[i].First);
                changes[i] = tracer.Trace(line.Points, first, Math.Min(EdgesInPart, line.Edges - first), cancellation);
            }
        }
    }

    private sealed class ScaledProgress(IProgress<int> progress, double scale) : IProgress<int>
    {
        public void Report(int value) => progress.Report((int)Math.Round(value * scale));
    }
}
