using System.Globalization;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>
/// Gives the buildings of OpenStreetMap data as features: multipolygon relations and then ways, as GDAL orders them.
/// </summary>
internal sealed class OsmReader : FeatureReader
{
    private const int SuggestedFields = 12;

    private readonly Source _source;
    private readonly OsmData _data;
    private readonly List<OsmElement> _buildings = [];
    private readonly Tally _cut = new();
    private readonly Tally _denied = new();
    private OsmElement? _current;
    private long _allowance;

    /// <summary>Reads the whole file, which <paramref name="parse"/> pours into the data that it is given.</summary>
    public OsmReader(Source source, Content content, string? id, Action<OsmData> parse)
    {
        if (content != Content.Scene)
        {
            throw source.Error(
                null, "OpenStreetMap data is read for its buildings only; give the observers as CSV or GeoJSON");
        }

        (_source, _data, IdField) = (source, new OsmData(source), id);
        (Units, CoordinateSystem) = (Units.Degrees, Crs.Wgs84);
        parse(_data);
        _data.Finish();
        FindBuildings();

        // Buildings can share ways and tags, so a small file could otherwise stand for a huge scene.
        _allowance = 1_000_000 + (8 * _data.Items);
    }

    public override string Place => _current is null ? "the start" : $"{_current.Kind} {_current.Id}";

    protected override bool ReadFeature()
    {
        if (Count == _buildings.Count)
        {
            Warn(_cut, "that the file cuts short or leaves open", "read the walls that are there of");
            Warn(_denied, "tagged building=no", "like GDAL, kept");
            return false;
        }

        _current = _buildings[(int)Count];
        var ways = _current.Members?.DistinctBy(member => member.Id).Select(_data.WayOf) ?? [_current];
        HashSet<Point> looseEnds = [];
        bool isWhole = true;
        foreach (var way in ways)
        {
            isWhole &= AddWalls(way, looseEnds);
        }

        if (_current.Tags is not null && (!isWhole || looseEnds.Count > 0))
        {
            _cut.Add(this);
        }

        ReadTags(_current);
        return true;
    }

    private void Warn(Tally tally, string fault, string action)
    {
        if (tally.Count > 0)
        {
            _source.Warn($"{action} {tally.Describe(fault)}");
        }
    }

    private void Charge(long work)
    {
        if ((_allowance -= work) < 0)
        {
            throw _source.Error(
                Place, "buildings use the same ways or tags more often than the limit allows; check the file");
        }
    }

    private void FindBuildings()
    {
        // An outer way that is tagged as a building too is the same building as its relation.
        HashSet<long> outlines = [];
        foreach (var relation in _data.Relations)
        {
            var outer = relation.Members!.Where(member => !member.IsInner).Select(_data.WayOf).ToList();

            // Data from before 2017 may tag the outer ways in place of the relation.
            relation.Tags ??= outer.Count > 0 && outer.TrueForAll(way => way.Tags is not null) ? outer[0].Tags : null;
            if (relation.Tags is not null)
            {
                _buildings.Add(relation);
                outlines.UnionWith(outer.Select(way => way.Id));
            }
        }

        _buildings.AddRange(_data.Ways.Where(way => way.Tags is not null && !outlines.Contains(way.Id)));
        if (!_data.HasTags && _data.Ways.Any())
        {
            _source.Warn("no way has tags, so all of them are read and not only buildings");
            _buildings.AddRange(_data.Ways);
        }
        else if (_buildings.Count == 0)
        {
            _source.Warn("no way or multipolygon has the tag building; convert other features with ogr2ogr");
        }
    }

    /// <summary>
    /// Adds the walls whose two ends are known. No wall is made up to bridge a gap. False if a node is missing.
    /// </summary>
    private bool AddWalls(OsmElement way, HashSet<Point> looseEnds)
    {
        Charge(way.Length);
        Shape.Begin(_current!.Tags is null ? PartKind.Line : PartKind.Boundary);
        bool isWhole = way.Length > 1;
        var previous = OsmElement.Missing;
        for (int i = 0; i < way.Length; i++)
        {
            var point = _data.PointOf(way, i);
            isWhole &= !double.IsNaN(point.X);
            if (!double.IsNaN(point.X) && !double.IsNaN(previous.X))
            {
                Shape.Segments.Add(new(previous, point));
            }

            // Rings close where an even number of ways end.
            if ((i == 0 || i == way.Length - 1) && isWhole && !looseEnds.Add(point))
            {
                looseEnds.Remove(point);
            }

            previous = point;
        }

        return isWhole;
    }

    private void ReadTags(OsmElement building)
    {
        var tags = building.Tags ?? [];
        Charge(tags.Sum(tag => 1L + (tag.Name.Length / 256)));
        if (Array.Exists(tags, tag => tag is { Name: "building", Text: "no" }))
        {
            _denied.Add(this);
        }

        if (!KeepsFields && IdField is null)
        {
            return;
        }

        // Ways and relations are numbered apart, so only "id" is unique. A tag of the same name replaces either.
        string number = building.Id.ToString(CultureInfo.InvariantCulture);
        FeatureField[] ids = [new("id", $"{building.Kind}/{number}"), new("osm_id", number, IsJson: true)];
        Name = null;
        var fields = ids.Where(id => !Array.Exists(tags, tag => tag.Name == id.Name)).Concat(tags);
        foreach (var field in fields.DistinctBy(field => field.Name))
        {
            Name = field.Name == IdField ? field.Text : Name;
            if (KeepsFields)
            {
                Values.Add(field);
            }

            if (Fields.Count < SuggestedFields && !Fields.Contains(field.Name))
            {
                Fields.Add(field.Name);
            }
        }
    }
}
