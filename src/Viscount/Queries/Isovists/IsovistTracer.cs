using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Engines;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>Puts the windows of a view in order, and finds where each meets its wall. One to a thread.</summary>
internal sealed class IsovistTracer(Scene scene, Triangulation mesh, TargetSet targets)
{
    private readonly WallAngles _angles = new(mesh.Labels, targets.OfSegment);
    private readonly IsovistPen _pen = new(scene);
    private readonly List<Sector> _sectors = [];

    // For each vertex, the row of the window that starts at it. Entries of earlier views are never read.
    private readonly int[] _rowFrom = new int[mesh.Vertices.Count + WindowTable.VertexBias];

    /// <summary>Draws the view whose windows an expansion has found.</summary>
    public void Trace(ViewLimits limits, WindowTable windows, int start, ReadOnlySpan<int> seen, IsovistBuffer isovist)
    {
        var eye = new ConeEye(mesh.Vertices, limits);
        isovist.Begin(seen, _angles);
        _pen.Begin(limits.Observer, limits.Range, windows.Count, isovist);
        if (limits.HasCone)
        {
            _pen.LineTo(limits.Observer);
        }

        var sectors = InOrder(eye, windows, start, isAllRound: !limits.HasCone);
        for (int i = 0; (i = DrawPlainWalls(sectors, i, limits)) < sectors.Length; i++)
        {
            var (label, right, left) = sectors[i];
            if (label == mesh.Labels.Frame)
            {
                _pen.Open(_pen.Heading(eye.Towards(right)), _pen.Heading(eye.Towards(left)));
                continue;
            }

            var wall = scene.SegmentArray[mesh.Labels.AnySegment(label)];
            Point first = _pen.Heading(eye.Towards(right)), last = _pen.Heading(eye.Towards(left));
            _pen.Wall(label, Meeting(wall, right, first), Meeting(wall, left, last), first, last);
        }

        _pen.Close();
    }

    /// <summary>
    /// Draws sectors from one on, as long as they are of the usual kind: a wall that is in range, between two ends of
    /// segments. Returns the first that is not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawPlainWalls(ReadOnlySpan<Sector> sectors, int next, ViewLimits limits)
    {
        var (points, segments, labels) = (mesh.Vertices.Points, scene.SegmentArray, mesh.Labels);
        var (firstCrossing, hasRange, pen) = ((uint)mesh.Vertices.FirstCrossing, limits.HasRange, _pen);
        for (; next < sectors.Length; next++)
        {
            ref readonly var sector = ref sectors[next];
            if (sector.Wall == labels.Frame || (uint)sector.Right >= firstCrossing
                || (uint)sector.Left >= firstCrossing)
            {
                break;
            }

            ref readonly var wall = ref segments[labels.AnySegment(sector.Wall)];
            if ((hasRange && !(limits.SurelyReaches(wall.A) && limits.SurelyReaches(wall.B)))
                || !pen.TryWall(sector.Wall, wall, points[sector.Right], points[sector.Left]))
            {
                break;
            }
        }

        return next;
    }

    /// <summary>
    /// The windows counter-clockwise, each of which starts at the vertex where the last ended. Neighbours on one wall
    /// are joined, so that the mesh leaves no trace in the outline.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Sector> InOrder(ConeEye eye, WindowTable windows, int start, bool isAllRound)
    {
        var (rowFrom, sides, total) = (_rowFrom, mesh.Sides, windows.Count);
        ReadOnlySpan<int> links = windows.Column(WindowTable.Link), tags = windows.Column(WindowTable.Tag);
        var lefts = windows.Column(WindowTable.LeftVertex);
        for (int row = 0; row < tags.Length; row++)
        {
            rowFrom[tags[row] >>> WindowTable.ObserverBits] = row;
        }

        CollectionsMarshal.SetCount(_sectors, total);
        var sectors = CollectionsMarshal.AsSpan(_sectors);
        int count = 0;
        for (int i = 0, vertex = start, lastWall = WallLabels.Open; i < total; i++)
        {
            int row = rowFrom[vertex + WindowTable.VertexBias], wall = sides[~links[row]].Label, right = vertex;
            Debug.Assert(windows[row].Right == vertex, "The windows of a view follow one another without a gap.");
            vertex = lefts[row];
            if (wall == lastWall && Continues(eye, sectors[count - 1], wall, vertex))
            {
                right = sectors[--count].Right;
            }

            (sectors[count++], lastWall) = (new(wall, right, vertex), wall);
        }

        // A full turn may have started in the middle of a wall.
        if (isAllRound && count > 1 && Continues(eye, sectors[count - 1], sectors[0].Wall, sectors[0].Left))
        {
            sectors[count - 1].Left = sectors[0].Left;
            return sectors[1..count];
        }

        return sectors[..count];
    }

    /// <summary>
    /// Whether two neighbours show one wall and span under half a turn, as all but the frame always do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Continues(ConeEye eye, in Sector first, int wall, int left) =>
        first.Wall == wall && (first.Wall != mesh.Labels.Frame || eye.Turn(first.Right, left) > 0);

    /// <summary>Where the ray towards a vertex meets a wall: exactly that vertex, if it is on the wall.</summary>
    private Point Meeting(in Segment wall, int vertex, Point heading) =>
        vertex >= 0 && Predicates.Orient(scene.SegmentArray, new(wall.A), new(wall.B), mesh.Vertices[vertex]) == 0
            ? mesh.Vertices.Points[vertex]
            : _pen.Meeting(wall, heading);

    /// <summary>The part of a view between two vertices, and the label of the wall that it shows in range.</summary>
    private record struct Sector(int Wall, int Right, int Left);
}
