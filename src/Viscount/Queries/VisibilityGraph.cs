using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount;

/// <summary>The pairs of a scene's endpoints whose open segment touches no segment.</summary>
/// <remarks>
/// <para>
/// Endpoints at one place are one vertex. A crossing is no vertex, and neither is a segment of zero length. No edge
/// runs along a wall or through a vertex, so a wall's own two ends are never an edge. The answer is exact.
/// </para>
/// <para>
/// Only a triangulation is kept; edges are found as they are read, by triangular expansion from each vertex. That
/// takes time near the number of edges where views are short, and up to about n^2.5 where most of a scene is in view.
/// A straight row of separate walls in the open takes n², though it has few edges. Immutable and thread-safe.
/// </para>
/// </remarks>
public sealed class VisibilityGraph
{
    private const int VerticesInRound = 1 << 14;

    private readonly PointLocator _locator;

    /// <summary>For each vertex in turn, a half-edge that has it as apex.</summary>
    private readonly int[] _halfEdges;

    private VisibilityGraph(PointLocator locator)
    {
        _locator = locator;
        var mesh = locator.Mesh;
        _halfEdges = mesh.HalfEdgesByApex()[VertexTable.Corners..mesh.Vertices.FirstCrossing];
    }

    /// <summary>The number of distinct endpoints.</summary>
    public int VertexCount => _halfEdges.Length;

    /// <summary>The bytes of what was built.</summary>
    public long Bytes => _locator.Bytes + (4L * _halfEdges.Length);

    /// <summary>A round starts no further vertex once it holds this many edges for each thread.</summary>
    internal int EdgesInRound { get; set; } = 1 << 18;

    /// <summary>Triangulates a scene, in about n log n time and 250 bytes a segment, plus the crossings.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="memoryLimit">
    /// The most bytes that may be built, or null for three quarters of the memory available.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="MemoryLimitException">The triangulation will not fit the limit.</exception>
    /// <exception cref="ConflictException">The scene has heights or one-way walls.</exception>
    public static VisibilityGraph Build(Scene scene, long? memoryLimit = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        Conflict.Require(Traits.Graph | scene.Traits);
        return Of(Structures.Of(scene, memoryLimit), cancellation);
    }

    internal static VisibilityGraph Of(Structures structures, CancellationToken cancellation)
    {
        try
        {
            return new(structures.Locator(cancellation));
        }
        catch (MemoryLimitException e)
        {
            // The mesh's own remedy is another engine, and the graph has none.
            throw new MemoryLimitException(
                $"The triangulation of {structures.Segments.Length} segments and their crossings",
                e.NeededBytes,
                e.LimitBytes,
                "raise the limit or use a smaller scene");
        }
    }

    /// <summary>Streams each edge once, in an order that depends on the scene alone.</summary>
    /// <remarks>
    /// Each enumeration does the work anew. For each thread it holds about a megabyte, plus one vertex's edges.
    /// Progress is the number of vertices whose edges have been found, out of <see cref="VertexCount"/>.
    /// </remarks>
    public IEnumerable<Segment> Edges(BatchOptions? options = null, CancellationToken cancellation = default) =>
        Stream(Batch.Threads(options), options?.Progress, cancellation);

    private IEnumerable<Segment> Stream(int threads, IProgress<int>? progress, CancellationToken cancellation)
    {
        var points = _locator.Mesh.Vertices.Points;
        var finders = new Pool<NeighbourFinder>(() => new(_locator));
        int[]?[] rows = new int[Math.Min(VertexCount, VerticesInRound)][];
        for (int first = 0, found; first < VertexCount; first += found)
        {
            found = Round(first, rows, finders, threads, cancellation);
            progress?.Report(first + found);
            for (int i = 0; i < found; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (int other in rows[i]!)
                {
                    yield return new(points[VertexTable.Corners + first + i], points[other]);
                }
            }
        }
    }

    /// <summary>
    /// Finds the later neighbours of some vertices from the first on, and returns how many: at least one.
    /// </summary>
    private int Round(
        int first, int[]?[] rows, Pool<NeighbourFinder> finders, int threads, CancellationToken cancellation)
    {
        long room = (long)EdgesInRound * threads;
        void Find(NeighbourFinder finder, int start, int count)
        {
            for (int i = start; i < start + count && (i == 0 || Volatile.Read(ref room) > 0); i++)
            {
                cancellation.ThrowIfCancellationRequested();
                int[] row = rows[i] = finder.Later(_halfEdges[first + i]);
                Interlocked.Add(ref room, -row.Length);
            }
        }

        Array.Clear(rows);
        Batch.For(
            Math.Min(rows.Length, VertexCount - first),
            finders,
            Find,
            new BatchOptions { Threads = threads },
            cancellation);

        // The few rows past a gap are found again in the next round.
        return Array.IndexOf(rows, null) is >= 0 and int gap ? gap : rows.Length;
    }
}
