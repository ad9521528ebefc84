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
        _pen.Begin(limits.Observer, limits.Range, isovist);
        if (limits.HasCone)
        {
            _pen.LineTo(limits.Observer);
        }

        var sectors = InOrder(eye, windows, start, isAllRound: !limits.HasCone);
        var right = sectors.IsEmpty ? default : _pen.Heading(eye.Towards(sectors[0].Right));
        foreach (ref readonly var sector in sectors)
        {
            var left = _pen.Heading(eye.Towards(sector.Left));
            if (sector.Wall == mesh.Labels.Frame)
            {
                _pen.Open(right, left);
            }
            else
            {
                ref readonly var wall = ref scene.SegmentArray[mesh.Labels.Split(sector.Wall).Segment];
                _pen.Wall(
                    sector.Wall, Meeting(wall, sector.Right, right), Meeting(wall, sector.Left, left), right, left);
            }

            right = left;
        }

        _pen.Close();
    }

    /// <summary>
    /// The windows counter-clockwise, each of which starts at the vertex where the last ended. Neighbours on one wall
    /// are joined, so that the mesh leaves no trace in the outline.
    /// </summary>
    private ReadOnlySpan<Sector> InOrder(ConeEye eye, WindowTable windows, int start, bool isAllRound)
    {
        var (rowFrom, sides, total) = (_rowFrom, mesh.Sides, windows.Count);
        for (int row = 0; row < total; row++)
        {
            rowFrom[windows[row].Right + WindowTable.VertexBias] = row;
        }

        CollectionsMarshal.SetCount(_sectors, total);
        var sectors = CollectionsMarshal.AsSpan(_sectors);
        int count = 0;
        for (int i = 0, vertex = start; i < total; i++)
        {
            var window = windows[rowFrom[vertex + WindowTable.VertexBias]];
            Debug.Assert(window.Right == vertex, "The windows of a view follow one another without a gap.");
            var sector = new Sector(sides[~window.Link].Label, vertex, window.Left);
            if (count > 0 && Continues(eye, sectors[count - 1], sector))
            {
                sector.Right = sectors[--count].Right;
            }

            (sectors[count++], vertex) = (sector, window.Left);
        }

        // A full turn may have started in the middle of a wall.
        if (isAllRound && count > 1 && Continues(eye, sectors[count - 1], sectors[0]))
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
    private bool Continues(ConeEye eye, Sector first, Sector next) =>
        first.Wall == next.Wall && (first.Wall != mesh.Labels.Frame || eye.Turn(first.Right, next.Left) > 0);

    /// <summary>Where the ray towards a vertex meets a wall: exactly that vertex, if it is on the wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Meeting(in Segment wall, int vertex, Point heading)
    {
        if (vertex >= 0 && mesh.Vertices.Points[vertex] is var at
            && (at.Is(wall.A) || at.Is(wall.B) || IsOn(wall, vertex)))
        {
            return at;
        }

        return _pen.Meeting(wall, heading);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOn(in Segment wall, int vertex) => vertex < mesh.Vertices.FirstCrossing
        ? Predicates.Orient(wall.A, wall.B, mesh.Vertices.Points[vertex]) == 0
        : Predicates.Orient(scene.SegmentArray, new(wall.A), new(wall.B), mesh.Vertices[vertex]) == 0;

    /// <summary>The part of a view between two vertices, and the label of the wall that it shows in range.</summary>
    private record struct Sector(int Wall, int Right, int Left);
}
