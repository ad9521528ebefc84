using System.Runtime.InteropServices;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>
/// What is kept of a file as it streams past: where the nodes are, which nodes each way has, and the tags of
/// the elements that have one of some keys.
/// Elements may come in any order, so nothing is looked up until <see cref="Finish"/>.
/// </summary>
internal sealed class OsmData(Source source, params string[] keys)
{
    public const long MaxItems = 100_000_000;
    public const long MaxTextBytes = 4_000_000_000;
    public const string Remedy = "cut out the area that you need, for example with osmium extract";
    public const string History = "keep one moment of it with osmium time-filter";

    // A way, a relation or a member takes about as much memory as this many nodes.
    private const int ElementItems = 4;

    private readonly List<long> _ids = [];
    private readonly List<Point> _points = [];
    private readonly Dictionary<long, OsmElement> _ways = [];
    private readonly Dictionary<long, OsmElement> _relations = [];
    private bool _isSorted = true;
    private long _used;

    public long Items { get; private set; }

    /// <summary>Whether any way or relation has a tag.</summary>
    public bool HasTags { get; private set; }

    /// <summary>Whether any node or way has a position.</summary>
    public bool HasPositions => _ids.Count > 0
        || Ways.Concat(Relations.SelectMany(relation => relation.Members!)).Any(way => way.Points.Length > 0);

    public IEnumerable<OsmElement> Ways => _ways.Values;

    /// <summary>The multipolygons with one of the keys, and those with no other tag than their type.</summary>
    public IEnumerable<OsmElement> Relations => _relations.Values;

    public static Point Position(double lon, double lat) => Math.Abs(lon) <= 180 && Math.Abs(lat) <= 90
        ? new(lon, lat)
        : throw new FormatException("a position is past longitude ±180 or latitude ±90; correct it");

    /// <summary>Counts nodes, references to them and tags against the limit, as they are read.</summary>
    public void Charge(long items)
    {
        if ((Items += items) > MaxItems)
        {
            throw source.Error(null, $"it has more than the limit of 100,000,000 nodes, references and tags; {Remedy}");
        }
    }

    public void AddNode(long id, Point point)
    {
        Charge(1);
        _isSorted &= _ids.Count == 0 || _ids[^1] <= id;
        _ids.Add(id);
        _points.Add(point);
    }

    public void Add(OsmElement element, List<FeatureField> tags)
    {
        Charge(ElementItems * (1L + (element.Members?.Length ?? 0)));
        HasTags |= tags.Count > 0;
        element.Tags = tags.Exists(tag => tag.Text is [_, ..] && keys.Contains(tag.Name)) ? [.. tags] : null;
        var known = element.Members is null ? _ways : _relations;
        if (known.TryGetValue(element.Id, out var earlier) && element.Version > 0 && earlier.Version > 0
            && element.Version != earlier.Version)
        {
            // A history, or extracts of different dates, hold several versions. The latest alone counts.
            if (element.Version < earlier.Version)
            {
                return;
            }

            known.Remove(element.Id);
            earlier = null;
        }

        if (element.Members is not null
            && !(tags.Exists(tag => tag is { Name: "type", Text: "multipolygon" })
                && (element.Tags is not null || tags.Count == 1)))
        {
            return;
        }

        // Overpass repeats elements without their tags or their nodes, and merged extracts repeat them whole.
        if (earlier is not null)
        {
            var fuller = earlier.Length > 0 && element.Length == 0 ? earlier : element;
            fuller.Tags = tags.Count == 0 ? earlier.Tags : element.Tags;
            element = fuller;
        }

        known[element.Id] = element;
    }

    /// <summary>Forgets any earlier version of a deleted element.</summary>
    public void Remove(OsmElement element) => (element.Members is null ? _ways : _relations).Remove(element.Id);

    public void Finish()
    {
        if (!_isSorted)
        {
            CollectionsMarshal.AsSpan(_ids).Sort(CollectionsMarshal.AsSpan(_points));
        }
    }

    /// <summary>The way that a member stands for. It has no nodes if the file leaves it out.</summary>
    public OsmElement WayOf(OsmElement member) =>
        member.Length > 0 ? member : _ways.GetValueOrDefault(member.Id, member);

    /// <summary>
    /// Adds to a shape the segments of an element whose two ends are known. None is made up to bridge a gap.
    /// </summary>
    /// <returns>Whether no node is missing, and whether all its lines close.</returns>
    public (bool IsWhole, bool IsClosed) AddTo(Shape shape, OsmElement element, PartKind kind)
    {
        HashSet<Point> looseEnds = [];
        bool areWhole = true;
        foreach (var way in element.Members?.DistinctBy(member => member.Id).Select(WayOf) ?? [element])
        {
            Use(element, way.Length);
            shape.Begin(kind);
            var (isWhole, previous) = (way.Length > 1, OsmElement.Missing);
            for (int i = 0; i < way.Length; i++)
            {
                var point = PointOf(way, i);
                isWhole &= !double.IsNaN(point.X);
                if (!double.IsNaN(point.X) && !double.IsNaN(previous.X))
                {
                    shape.Segments.Add(new(previous, point));
                }

                // Rings close where an even number of ways end.
                if ((i == 0 || i == way.Length - 1) && isWhole && !looseEnds.Add(point))
                {
                    looseEnds.Remove(point);
                }

                previous = point;
            }

            areWhole &= isWhole;
        }

        return (areWhole, looseEnds.Count == 0);
    }

    /// <summary>Buildings can share ways and tags, so a small file could otherwise stand for a huge scene.</summary>
    public void Use(OsmElement element, long work)
    {
        if ((_used += work) > 1_000_000 + (16 * Items))
        {
            throw source.Error(
                $"{element.Kind} {element.Id}",
                "buildings use the same ways or tags more often than the limit allows; check the file");
        }
    }

    /// <summary>The position of one of a way's nodes, or <see cref="OsmElement.Missing"/>.</summary>
    private Point PointOf(OsmElement way, int index)
    {
        if (index < way.Points.Length && !double.IsNaN(way.Points[index].X))
        {
            return way.Points[index];
        }

        int at = index < way.Nodes.Length ? _ids.BinarySearch(way.Nodes[index]) : -1;
        return at < 0 ? OsmElement.Missing
            : Disagrees(at, at - 1) || Disagrees(at, at + 1)
                ? throw source.Error($"node {_ids[at]}", $"the file has it in two places, as a history has; {History}")
            : _points[at];
    }

    private bool Disagrees(int at, int other) =>
        (uint)other < _ids.Count && _ids[other] == _ids[at] && _points[other] != _points[at];
}
