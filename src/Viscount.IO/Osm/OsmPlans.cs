using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using Viscount.IO.Features;
using Area = NetTopologySuite.Geometries.Geometry;

namespace Viscount.IO.Osm;

/// <summary>The ground plans of buildings and their parts, to tell what lies in what. Lengths are in degrees.</summary>
internal sealed class OsmPlans
{
    // Something raised stands on what is under at least this share of it. Columns and the ends of a bridge are less.
    private const double LeastSupport = 0.1;

    // Mappers leave gaps of up to about 20 cm between parts, and a rest is no building unless it is over a metre wide.
    private const double Gap = 2e-6, LeastWidth = 1e-5;

    private readonly OsmData _data;
    private readonly Dictionary<OsmElement, Area> _plans = [];
    private readonly STRtree<OsmElement> _tree = new();

    public OsmPlans(OsmData data, List<OsmElement> areas)
    {
        _data = data;
        var shape = new Shape();
        foreach (var area in areas)
        {
            shape.Clear();
            data.AddTo(shape, area, PartKind.Boundary);
            var box = new Envelope();
            shape.Segments.ForEach(wall => box.ExpandToInclude(wall.A.X, wall.A.Y));
            _tree.Insert(box, area);
        }
    }

    /// <summary>The other areas that hold over half of one, the smallest first.</summary>
    public IEnumerable<OsmElement> Around(OsmElement area) => Near(area)
        .Where(other => Overlap(area, other) > PlanOf(area).Area / 2)
        .OrderBy(other => PlanOf(other).Area);

    /// <summary>Whether enough of an area lies over others that can bear it.</summary>
    public bool StandsOn(OsmElement area, Func<OsmElement, bool> bears) =>
        Near(area).Where(bears).Sum(other => Overlap(area, other)) > LeastSupport * PlanOf(area).Area;

    /// <summary>What some parts leave of an outline, or null if they cover a given share of it.</summary>
    public Shape? Rest(OsmElement outline, List<OsmElement> parts, double fullCover)
    {
        var mitred = new BufferParameters { JoinStyle = JoinStyle.Mitre };
        var covered = OverlayNGRobust.Union(parts.ConvertAll(part => PlanOf(part).Buffer(Gap, mitred)));
        var rest = OverlayNGRobust.Overlay(PlanOf(outline), covered, OverlayNG.DIFFERENCE);
        var shape = new Shape();
        var pieces = PolygonExtracter.GetPolygons(rest).Cast<Polygon>();
        foreach (var piece in pieces.Where(piece => 2 * piece.Area > LeastWidth * piece.Length))
        {
            foreach (var ring in piece.Holes.Prepend(piece.Shell))
            {
                shape.Begin(PartKind.Boundary);
                shape.Segments.AddRange(
                    ring.Coordinates.Zip(ring.Coordinates.Skip(1), (a, b) => new Segment(a.X, a.Y, b.X, b.Y)));
            }
        }

        return rest.Area > (1 - fullCover) * PlanOf(outline).Area && shape.Segments.Count > 0 ? shape : null;
    }

    private IEnumerable<OsmElement> Near(OsmElement area) =>
        _tree.Query(PlanOf(area).EnvelopeInternal).Where(other => other != area);

    private double Overlap(OsmElement one, OsmElement other)
    {
        _data.Use(one, (PlanOf(one).NumPoints + PlanOf(other).NumPoints) / 8);
        return OverlayNGRobust.Overlay(PlanOf(one), PlanOf(other), OverlayNG.INTERSECTION).Area;
    }

    /// <summary>What an area's walls enclose, less its courtyards. It is empty if they do not close.</summary>
    private Area PlanOf(OsmElement area)
    {
        if (!_plans.TryGetValue(area, out var plan))
        {
            var shape = new Shape();
            _data.AddTo(shape, area, PartKind.Boundary);
            static LineString Line(Segment s) => new([new(s.A.X, s.A.Y), new(s.B.X, s.B.Y)]);
            var walls = new MultiLineString([.. shape.Segments.Where(s => s.A != s.B).Select(Line)]);
            var polygonizer = new Polygonizer(extractOnlyPolygonal: true);
            polygonizer.Add(OverlayNGRobust.Union((Area)walls));
            plan = _plans[area] = new MultiPolygon([.. polygonizer.GetPolygons().Cast<Polygon>()]);
        }

        return plan;
    }
}
