using Viscount.Events;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>
/// Finds all of a scene's walls and critical rays, each as a <see cref="Stroke"/> in grid coordinates, and buckets them
/// by the tiles that they pass through.
/// </summary>
/// <remarks>
/// Rays are found a block at a time, so that the builder can predict their total from the first blocks and give up
/// early if they will not fit.
/// </remarks>
internal sealed class Strokes
{
    private const int VerticesInBlock = 16;

    private readonly TileGrid _grid;
    private readonly Triangulation _mesh;
    private readonly Pool<Scratch> _scratch;

    // The vertices that are ends of segments, in a fixed pseudo-random order, so that the first blocks are an unbiased
    // sample.
    private readonly int[] _vertices;

    // Block 0 holds the walls. Each later block holds the rays that start at one run of those vertices.
    private readonly Stroke[][] _blocks;

    // For each tile, where its walls and rays are in the blocks. Null if the tile is not wanted or has been taken.
    private (int Block, int Index)[]?[] _buckets = [];

    public Strokes(TileGrid grid, PointLocator locator, int[]? targetOf)
    {
        (_grid, _mesh, _scratch) = (grid, locator.Mesh, new(() => new(new(locator, targetOf), [], [])));
        int ends = _mesh.Vertices.FirstCrossing - VertexTable.Corners;
        _vertices = [.. Enumerable.Range(VertexTable.Corners, ends).OrderBy(vertex => (uint)vertex * 0x9E3779B1)];
        _blocks = new Stroke[1 + ((ends + VerticesInBlock - 1) / VerticesInBlock)][];
        _blocks[0] = [.. _mesh.Vertices.Segments.Where(s => !s.IsPoint).Select(WallOf)];
        (WallsInTile, RaysInTile) = (new int[grid.Count], new int[grid.Count]);
        AddToTileCounts(WallsInTile, _blocks[0], []);
    }

    /// <summary>For each tile, the number of walls that pass through it.</summary>
    public int[] WallsInTile { get; }

    /// <summary>For each tile, the number of rays found so far that pass through it.</summary>
    public int[] RaysInTile { get; }

    public long RayCount { get; private set; }

    /// <summary>The share of the vertices whose rays have been found.</summary>
    public double ShareFound => _blocks.Length == 1 ? 1 : (double)(BlocksDone - 1) / (_blocks.Length - 1);

    public int BlocksDone { get; private set; } = 1;

    public int BlocksLeft => _blocks.Length - BlocksDone;

    /// <summary>Finds the rays of the next few blocks, in parallel.</summary>
    public void Find(int blocks, BatchOptions options, CancellationToken cancellation)
    {
        void FindIn(Scratch scratch, int start, int count)
        {
            for (int block = BlocksDone + start; block < BlocksDone + start + count; block++)
            {
                scratch.Found.Clear();
                foreach (int vertex in _vertices.Skip((block - 1) * VerticesInBlock).Take(VerticesInBlock))
                {
                    cancellation.ThrowIfCancellationRequested();
                    scratch.Rays.AddFrom(vertex, searched: null, scratch.Found);
                }

                _blocks[block] = [.. scratch.Found.Select(RayOf)];
                AddToTileCounts(RaysInTile, _blocks[block], scratch.Tiles);
            }
        }

        Batch.For(blocks, _scratch, FindIn, options, cancellation);
        RayCount += _blocks.Skip(BlocksDone).Take(blocks).Sum(block => (long)block.Length);
        BlocksDone += blocks;
    }

    /// <summary>Fills the bucket of each wanted tile with the walls and rays that pass through it.</summary>
    public void File(Func<int, bool> isWanted, int threads, CancellationToken cancellation)
    {
        _buckets =
        [
            .. Enumerable.Range(0, _grid.Count)
                .Select(t => isWanted(t) ? new (int, int)[WallsInTile[t] + RaysInTile[t]] : null),
        ];
        int[] bucketSizes = new int[_grid.Count];
        Batch.Together(threads, thread =>
        {
            List<int> tiles = [];
            for (int block = thread; block < _blocks.Length; block += threads)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < _blocks[block].Length; i++)
                {
                    _grid.TilesAlong(_blocks[block][i], tiles);
                    foreach (int tile in tiles)
                    {
                        _buckets[tile]?[Interlocked.Increment(ref bucketSizes[tile]) - 1] = (block, i);
                    }
                }
            }
        });
    }

    public bool IsFiled(int tile) => _buckets[tile] is not null;

    /// <summary>
    /// Returns a tile's walls, followed by its rays sorted by target, and frees its bucket. The order does not depend
    /// on how threads interleaved while they filled the bucket.
    /// </summary>
    public Stroke[] Take(int tile)
    {
        var bucket = _buckets[tile]!;
        _buckets[tile] = null;
        long[] keys = Array.ConvertAll(bucket, entry => ((long)entry.Block << 32) | (uint)entry.Index);
        Array.Sort(keys);
        var strokes = Array.ConvertAll(keys, key => _blocks[key >> 32][(int)key]);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = ((long)strokes[i].Target << 32) | (uint)i;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => strokes[(int)key]);
    }

    /// <summary>The segment from a point along a vector, with its direction normalized.</summary>
    private static Stroke FromVector(Point start, Point direction)
    {
        double size = Math.Abs(direction.X) + Math.Abs(direction.Y);
        return new(start.X, start.Y, direction.X / size, direction.Y / size, size);
    }

    private void AddToTileCounts(int[] counts, Stroke[] strokes, List<int> tiles)
    {
        foreach (var stroke in strokes)
        {
            _grid.TilesAlong(stroke, tiles);
            foreach (int tile in tiles)
            {
                Interlocked.Increment(ref counts[tile]);
            }
        }
    }

    /// <summary>
    /// Converts a wall to grid coordinates. It is lengthened by a fraction of the margin so that clipping finds even
    /// the shortest wall: rays end on it, so a region that contains it must not pass for one without walls.
    /// </summary>
    private Stroke WallOf(Segment wall)
    {
        var stroke = FromVector(_grid.ToGrid(wall.A), new(wall.B.X - wall.A.X, wall.B.Y - wall.A.Y));
        return stroke with { Length = (stroke.Length * _grid.Scale) + (TileGrid.Margin / 16) };
    }

    /// <summary>
    /// Converts a critical ray to grid coordinates. One that meets no wall is made long enough to leave the grid.
    /// </summary>
    private Stroke RayOf(Ray ray)
    {
        var (vertices, start) = (_mesh.Vertices, _mesh.Vertices.Points[ray.From]);
        var back = vertices[ray.Through].From(vertices.Segments, start);
        var line = FromVector(_grid.ToGrid(start), new(-back.X, -back.Y));
        double length = 2 * (_grid.Columns + _grid.Rows);
        if (ray.End.Wall != _mesh.Labels.Frame)
        {
            var end = ray.End.IsAtVertex
                ? VertexInGrid(_mesh.HalfEdges[ray.End.HalfEdge].Apex)
                : Intersection(line, ray.End);
            length = Math.Abs(end.X - line.X) + Math.Abs(end.Y - line.Y);
        }

        // A Ray's left and right are those of an observer who looks back along it, and a Stroke's are those of one who
        // looks forward, so they change places.
        return line with { Length = length, Target = ray.Target, Left = ray.Right, Right = ray.Left };
    }

    /// <summary>
    /// The intersection of a line with a wall edge. At a grazing angle the result may be far from the true point. That
    /// does no harm: it is interpolated along the edge, so between the two points the line is within a rounding error
    /// of the wall.
    /// </summary>
    private Point Intersection(in Stroke line, Stop wall)
    {
        Point a = VertexInGrid(wall.Right), b = VertexInGrid(wall.Left);
        double toA = Math.Abs(line.Side(a.X, a.Y)), toB = Math.Abs(line.Side(b.X, b.Y));
        double t = toA > 0 ? toA / (toA + toB) : 0;
        return new(a.X + (t * (b.X - a.X)), a.Y + (t * (b.Y - a.Y)));
    }

    private Point VertexInGrid(int vertex) => _grid.ToGrid(_mesh.Vertices.Segments, _mesh.Vertices[vertex]);

    /// <summary>One thread's working space.</summary>
    private sealed record Scratch(RayFinder Rays, List<Ray> Found, List<int> Tiles);
}
