using Viscount.Events;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>All of a scene's walls and critical rays in grid coordinates, and which of them pass each tile.</summary>
internal sealed class Strokes
{
    private const int VerticesInBlock = 16;

    private readonly TileGrid _grid;
    private readonly Triangulation _mesh;
    private readonly Pool<Finder> _finders;

    // The ends of segments in a fixed random order, so that the first blocks are a fair sample.
    private readonly int[] _vertices;

    // Block 0 has the walls. Each of the others has the rays that start at some vertices.
    private readonly Stroke[][] _blocks;
    private (int Block, int Index)[]?[] _inTile = [];

    public Strokes(TileGrid grid, PointLocator locator, int[]? targetOf)
    {
        (_grid, _mesh, _finders) = (grid, locator.Mesh, new(() => new(new(locator, targetOf), [], [])));
        int ends = _mesh.Vertices.FirstCrossing - VertexTable.Corners;
        _vertices = [.. Enumerable.Range(VertexTable.Corners, ends).OrderBy(vertex => (uint)vertex * 0x9E3779B1)];
        _blocks = new Stroke[1 + ((ends + VerticesInBlock - 1) / VerticesInBlock)][];
        _blocks[0] = [.. _mesh.Vertices.Segments.Where(s => !s.IsPoint).Select(WallOf)];
        (WallsInTile, RaysInTile) = (new int[grid.Count], new int[grid.Count]);
        CountIn(WallsInTile, _blocks[0], []);
    }

    public int[] WallsInTile { get; }

    /// <summary>Of the rays found so far.</summary>
    public int[] RaysInTile { get; }

    public long RayCount { get; private set; }

    /// <summary>The share of the vertices whose rays have been found.</summary>
    public double ShareFound => _blocks.Length == 1 ? 1 : (double)(BlocksDone - 1) / (_blocks.Length - 1);

    public int BlocksDone { get; private set; } = 1;

    public int BlocksLeft => _blocks.Length - BlocksDone;

    /// <summary>Finds the rays of some more blocks.</summary>
    public void Find(int blocks, BatchOptions options, CancellationToken cancellation)
    {
        void FindIn(Finder finder, int start, int count)
        {
            for (int block = BlocksDone + start; block < BlocksDone + start + count; block++)
            {
                finder.Found.Clear();
                foreach (int vertex in _vertices.Skip((block - 1) * VerticesInBlock).Take(VerticesInBlock))
                {
                    cancellation.ThrowIfCancellationRequested();
                    finder.Rays.AddFrom(vertex, searched: null, finder.Found);
                }

                _blocks[block] = [.. finder.Found.Select(RayOf)];
                CountIn(RaysInTile, _blocks[block], finder.Tiles);
            }
        }

        Batch.For(blocks, _finders, FindIn, options, cancellation);
        RayCount += _blocks.Skip(BlocksDone).Take(blocks).Sum(block => (long)block.Length);
        BlocksDone += blocks;
    }

    /// <summary>Lists the strokes of each tile that is wanted.</summary>
    public void File(Func<int, bool> isWanted, int threads, CancellationToken cancellation)
    {
        _inTile =
        [
            .. Enumerable.Range(0, _grid.Count)
                .Select(t => isWanted(t) ? new (int, int)[WallsInTile[t] + RaysInTile[t]] : null),
        ];
        int[] filed = new int[_grid.Count];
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
                        _inTile[tile]?[Interlocked.Increment(ref filed[tile]) - 1] = (block, i);
                    }
                }
            }
        });
    }

    public bool IsFiled(int tile) => _inTile[tile] is not null;

    /// <summary>
    /// Hands over a tile's walls, then its rays by target, in an order that no thread has had a say in.
    /// </summary>
    public Stroke[] Take(int tile)
    {
        var places = _inTile[tile]!;
        _inTile[tile] = null;
        long[] keys = Array.ConvertAll(places, place => ((long)place.Block << 32) | (uint)place.Index);
        Array.Sort(keys);
        var strokes = Array.ConvertAll(keys, key => _blocks[key >> 32][(int)key]);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = ((long)strokes[i].Target << 32) | (uint)i;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => strokes[(int)key]);
    }

    private static Stroke From(Point start, Point direction)
    {
        double size = Math.Abs(direction.X) + Math.Abs(direction.Y);
        return new(start.X, start.Y, direction.X / size, direction.Y / size, size);
    }

    private void CountIn(int[] counts, Stroke[] strokes, List<int> tiles)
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

    /// <summary>Even the shortest wall has a length that tests can find, since rays end on it.</summary>
    private Stroke WallOf(Segment wall)
    {
        var stroke = From(_grid.ToGrid(wall.A), new(wall.B.X - wall.A.X, wall.B.Y - wall.A.Y));
        return stroke with { Length = (stroke.Length * _grid.Scale) + (TileGrid.Margin / 16) };
    }

    private Stroke RayOf(Ray ray)
    {
        var (vertices, start) = (_mesh.Vertices, _mesh.Vertices.Points[ray.From]);
        var back = vertices[ray.Through].From(vertices.Segments, start);
        var line = From(_grid.ToGrid(start), new(-back.X, -back.Y));
        double length = 2 * (_grid.Columns + _grid.Rows);
        if (ray.End.Wall != _mesh.Labels.Frame)
        {
            var end = ray.End.IsAtVertex ? InGrid(_mesh.HalfEdges[ray.End.HalfEdge].Apex) : Meeting(line, ray.End);
            length = Math.Abs(end.X - line.X) + Math.Abs(end.Y - line.Y);
        }

        // A ray's own left is that of an observer who looks back along it.
        return line with { Length = length, Target = ray.Target, Left = ray.Right, Right = ray.Left };
    }

    /// <summary>
    /// Where a line meets a wall edge. At a grazing angle this may be far from the true point, but it is found on the
    /// edge, so the line is within a rounding error of the wall all the way between them.
    /// </summary>
    private Point Meeting(in Stroke line, Stop wall)
    {
        Point a = InGrid(wall.Right), b = InGrid(wall.Left);
        double toA = Math.Abs(line.Side(a.X, a.Y)), toB = Math.Abs(line.Side(b.X, b.Y));
        double t = toA > 0 ? toA / (toA + toB) : 0;
        return new(a.X + (t * (b.X - a.X)), a.Y + (t * (b.Y - a.Y)));
    }

    private Point InGrid(int vertex) => _grid.ToGrid(_mesh.Vertices.Segments, _mesh.Vertices[vertex]);

    private sealed record Finder(RayFinder Rays, List<Ray> Found, List<int> Tiles);
}
