using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Viscount.Engines;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>Finds where each sector of a view meets its wall, and draws that. One to a thread.</summary>
internal sealed class IsovistTracer(Scene scene, Triangulation mesh, Blockers? blockers)
{
    private readonly IsovistPen _pen = new(scene.Units);
    private readonly Segment[] _segments = blockers?.Segments ?? scene.SegmentArray;

    /// <summary>Draws a view. If there are movers, their parts take the place of the sectors that they cover.</summary>
    public void Trace(
        ViewLimits limits, ReadOnlySpan<Sector> sectors, MoverOverlay? movers, TargetSet targets,
        ReadOnlySpan<int> seen, IsovistBuffer isovist)
    {
        var box = (scene.Segments.IsEmpty ? Bounds.Empty : scene.Bounds).Including(limits.Observer);
        foreach (var mover in blockers is null ? [] : blockers.Movers)
        {
            box = box.Including(mover.A).Including(mover.B);
        }

        var parts = movers is null ? [] : movers.Parts;
        var angles = new WallAngles(mesh.Labels, targets.OfSegment);
        isovist.Begin(seen, angles);
        _pen.Begin(limits.Observer, limits.Range, box, sectors.Length + parts.Length, isovist);
        if (limits.HasCone)
        {
            _pen.LineTo(limits.Observer);
        }

        int next = 0;
        foreach (ref readonly var part in parts)
        {
            DrawSectors(sectors[Math.Min(next, part.FirstSector)..part.FirstSector], limits);
            var shown = movers!.SegmentsOf(part);
            Draw(limits, mesh.Labels.Frame, shown.IsEmpty ? -1 : shown[0], part.Right, part.Left);
            _pen.Credit(shown);
            next = part.LastSector + 1;
        }

        DrawSectors(sectors[next..], limits);
        _pen.Close();
        if (blockers is { HasSwitched: true } && mesh.Labels.LinkCount > 0)
        {
            angles.KeepBlocking(isovist.Stretches, blockers, limits.Observer);
        }
    }

    private void DrawSectors(ReadOnlySpan<Sector> sectors, ViewLimits limits)
    {
        var (vantage, labels) = (new ConeVantage(mesh.Vertices, limits), mesh.Labels);
        if (Sse.IsSupported && mesh.IsCold)
        {
            Prefetch(sectors);
        }

        for (int i = 0; (i = DrawPlainWalls(sectors, i, limits)) < sectors.Length; i++)
        {
            var (label, right, left) = sectors[i];
            Draw(limits, label, label == labels.Frame ? -1 : labels.AnySegment(label), vantage[right], vantage[left]);
        }
    }

    /// <summary>Starts loading the walls of a view, so that the waits overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Prefetch(ReadOnlySpan<Sector> sectors)
    {
        var labels = mesh.Labels;
        fixed (Segment* segments = _segments)
        {
            foreach (var sector in sectors)
            {
                Sse.Prefetch0(segments + (sector.Wall == labels.Frame ? 0 : labels.AnySegment(sector.Wall)));
            }
        }
    }

    /// <summary>Draws a segment between two directions, or an open part of the view for −1.</summary>
    private void Draw(ViewLimits limits, int label, int segment, in Direction right, in Direction left)
    {
        var first = _pen.Heading(right.From(_segments, limits.Observer));
        var last = _pen.Heading(left.From(_segments, limits.Observer));
        if (segment < 0)
        {
            _pen.Open(first, last);
            return;
        }

        var wall = _segments[segment];
        _pen.Wall(label, Meeting(wall, right, first), Meeting(wall, left, last), first, last);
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

    /// <summary>Where the ray towards a site meets a wall: exactly that site, if it is on the wall.</summary>
    private Point Meeting(in Segment wall, in Direction ray, Point heading) =>
        !ray.IsVector && Predicates.Orient(_segments, new(wall.A), new(wall.B), ray.Site) == 0
            ? ray.Site.At
            : _pen.Meeting(wall, heading);
}
