using System.Globalization;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>
/// Gives the buildings of OpenStreetMap data as features: multipolygon relations and then ways, as GDAL orders them.
/// For observers and routes it gives the streets and paths instead.
/// </summary>
internal sealed class OsmReader : FeatureReader
{
    private const int SuggestedFields = 12;

    private readonly Source _source;
    private readonly OsmData _data;
    private readonly List<OsmElement> _elements;
    private readonly OsmBuildings? _buildings;
    private readonly Tally _cut = new();
    private readonly Tally _denied = new();
    private OsmElement? _current;

    /// <summary>Reads the whole file, which <paramref name="parse"/> pours into the data that it is given.</summary>
    public OsmReader(Source source, Content content, ReadOptions? options, Action<OsmData> parse)
    {
        bool isScene = content == Content.Scene;
        (_source, _data) = (source, isScene ? new(source, "building", "building:part") : new(source, "highway"));
        (Units, CoordinateSystem, IdField) = (Units.Degrees, Crs.Wgs84, isScene ? options?.IdField : null);
        parse(_data);
        _data.Finish();
        _buildings = isScene ? new(_data, source, options ?? new()) : null;
        _elements = _buildings?.All ?? [.. _data.Ways.Where(IsStreet)];
        if (_elements.Count > 0 && !_data.HasPositions)
        {
            throw source.Error(
                null, "its ways have no positions; ask Overpass for them with out geom, or for their nodes too");
        }

        if (!isScene && _elements.Count == 0)
        {
            throw source.Error(null, "it has no streets or paths, which are the ways with the tag highway");
        }
    }

    public override string Place => _current is null ? "the start" : $"{_current.Kind} {_current.Id}";

    protected override bool ReadFeature()
    {
        if (Count == _elements.Count)
        {
            Warn(_cut, "that the file cuts short or leaves open", "read the walls that are there of");
            Warn(_denied, "tagged building=no", "like GDAL, kept");
            return false;
        }

        _current = _elements[(int)Count];
        bool isArea = _buildings is not null && _current.Tags is not null;
        var (isWhole, isClosed) = _data.AddTo(Shape, _current, isArea ? PartKind.Boundary : PartKind.Line);
        if (isArea && !(isWhole && isClosed) && Shape.Segments.Count > 0)
        {
            _cut.Add(this);
        }

        Blocking = _buildings?.BlockingOf(_current) ?? Blocking.Both;
        if (_buildings?.PiecesOf(_current) is { } pieces)
        {
            Footprint.Clear();
            Footprint.Add(Shape);
            Shape.Clear();
            foreach (var (shape, fields, blocking) in pieces)
            {
                Shape.Add(shape);
                Pieces.Add((shape.Segments.Count, fields, blocking));
            }
        }

        ReadTags(_current);
        return true;
    }

    /// <summary>Whether people travel along a way in the open, so that it is no square, plan or tunnel.</summary>
    private static bool IsStreet(OsmElement way) =>
        way["highway"] is not (null or "no" or "proposed" or "planned" or "construction" or "abandoned" or "razed"
            or "corridor" or "elevator" or "services" or "rest_area")
        && way["area"] != "yes" && way["tunnel"] is null or "no" && way["indoor"] is null or "no"
        && way["location"] != "underground";

    private void Warn(Tally tally, string fault, string action)
    {
        if (tally.Count > 0)
        {
            _source.Warn($"{action} {tally.Describe(fault)}");
        }
    }

    private void ReadTags(OsmElement element)
    {
        // Streets have hundreds of kinds of tag, each of which would become a column of the output.
        var tags = _buildings is null
            ? [new("highway", element["highway"]), new("name", element["name"])]
            : element.Tags ?? [];
        _data.Use(element, tags.Sum(tag => 1L + (tag.Name.Length / 256)));
        if (element["building"] == "no")
        {
            _denied.Add(this);
        }

        if (!KeepsFields && IdField is null)
        {
            return;
        }

        // Ways and relations are numbered apart, so only "id" is unique. A tag of the same name replaces either.
        string number = element.Id.ToString(CultureInfo.InvariantCulture);
        FeatureField[] ids = [new("id", $"{element.Kind}/{number}"), new("osm_id", number, IsJson: true)];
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
