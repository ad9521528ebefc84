using System.Globalization;
using System.Text.Json;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Json;

/// <summary>
/// Reads CityJSON 1.0 to 2.0 and CityJSONSeq. A feature is a building or another construction with all its parts, as
/// the edges of its roofs.
/// </summary>
internal sealed class CityJsonReader : FeatureReader
{
    // These lie on the ground, under it or indoors.
    private static readonly string[] HidingNothing =
    [
        "Road", "Railway", "TransportSquare", "Waterway", "LandUse", "WaterBody", "PlantCover", "Tunnel",
        "CityObjectGroup", "BuildingRoom", "BuildingStorey", "BuildingUnit", "BuildingFurniture", "BridgeRoom",
    ];

    private readonly TextInput _input;
    private readonly string? _level;
    private readonly string[]? _types;
    private readonly Queue<List<CityObject>> _waiting = [];
    private readonly List<Vertex3> _triangles = [];
    private readonly List<double> _lowestPoints = [];
    private readonly SortedSet<string> _levels = new(StringComparer.Ordinal);
    private readonly Omissions _omissions = new();
    private readonly Tally _insideOut = new(), _overhanging = new();
    private JsonReaderState _state = JsonTokens.Start;
    private CityDocument? _header;
    private CityFaces? _faces;
    private string? _id;

    public CityJsonReader(TextInput input, Content content, ReadOptions options)
    {
        (_input, _level, IdField, Shape.KeepsZ) = (input, options.LevelOfDetail, options.IdField, true);
        _types = options.Layer?.Split(',', StringSplitOptions.TrimEntries);
        JsonTokens.BlankSeparators(input);
        if (content != Content.Scene)
        {
            throw input.Error(null, "this is CityJSON, which has no points or paths; give it as the scene");
        }
    }

    public override string Place => _id is null ? "its top level" : $"object {Messages.Quote(_id)}";

    /// <summary>Whether what has arrived of some JSON has CityJSON's type or its objects at the top level.</summary>
    public static bool Starts(TextInput input)
    {
        var json = new Utf8JsonReader(input.Unread.TrimStart(JsonTokens.RecordSeparator), false, JsonTokens.Start);
        try
        {
            while (json.Read() && json is not { CurrentDepth: 0, TokenType: not JsonTokenType.StartObject })
            {
                if (json.CurrentDepth == 1
                    && (json.TokenType == JsonTokenType.PropertyName
                        ? json.ValueSpan.SequenceEqual("CityObjects"u8)
                        : json.ValueSpan.SequenceEqual("CityJSON"u8)
                        || json.ValueSpan.SequenceEqual("CityJSONFeature"u8)))
                {
                    return true;
                }
            }
        }
        catch (JsonException)
        {
            // The reader of GeoJSON will say what is wrong, and where.
        }

        return false;
    }

    protected override bool ReadFeature()
    {
        try
        {
            do
            {
                while (_waiting.TryDequeue(out var members))
                {
                    if (Take(members))
                    {
                        return true;
                    }
                }
            }
            while (ReadDocument());

            Finish();
            return false;
        }
        catch (FormatException e)
        {
            throw _input.Error(Place, e.Message);
        }
    }

    private static double Rank(string level) =>
        double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out double rank) ? rank : 1;

    /// <summary>Each object that is no part of another, followed by its parts. A group's members stand alone.</summary>
    private static IEnumerable<List<CityObject>> Families(OrderedDictionary<string, CityObject> objects)
    {
        foreach (var parent in objects.Values.Where(parent => parent.Type != "CityObjectGroup"))
        {
            parent.Children.ForEach(child => objects.GetValueOrDefault(child)?.Parent = parent.Id);
        }

        CityObject Root(CityObject member)
        {
            for (int depth = 0;
                objects.GetValueOrDefault(member.Parent ?? "") is { Type: not "CityObjectGroup" } parent;
                member = parent)
            {
                _ = ++depth < Shape.MaxDepth
                    ? depth
                    : throw new FormatException(
                        $"{Messages.Quote(member.Id)} is a part of itself; correct its parents");
            }

            return member;
        }

        var parts = objects.Values.ToLookup(member => Root(member).Id);
        return objects.Values.Where(root => parts.Contains(root.Id))
            .Select(root => (List<CityObject>)[root, .. parts[root.Id].Where(part => part.Id != root.Id)]);
    }

    private bool ReadDocument()
    {
        var (document, keepsAttributes) = (new CityDocument(), KeepsFields || IdField is not null);
        var json = new JsonTokens(_input, _state);
        try
        {
            if (json.Next() == JsonTokenType.None)
            {
                return false;
            }

            document.Read(ref json, keepsAttributes);
            _state = json.Suspend();
        }
        catch (JsonException e)
        {
            _id = document.Current;
            throw json.Explain(e, _id is null ? null : Place);
        }
        finally
        {
            _id = document.Current;
        }

        _header = document.Type == "CityJSON" ? document : document.Type == "CityJSONFeature" ? _header : null;
        _faces = new(
            _header ?? throw new FormatException(
                document.Type == "CityJSONFeature"
                    ? "the sequence lacks its first line, which has the transform; export it again"
                    : "its type is not CityJSON; check the format"),
            document);
        CoordinateSystem = Crs.Parse(_header.ReferenceSystem) ?? CoordinateSystem;
        foreach (var family in Families(document.Objects))
        {
            _waiting.Enqueue(family);
        }

        return true;
    }

    /// <summary>Makes a family the current feature. False if it is terrain, or is left out.</summary>
    private bool Take(List<CityObject> members)
    {
        var root = members[0];
        _id = root.Id;
        if (root.Type == "TINRelief")
        {
            AddTriangles(Choose(members, null));
            return false;
        }

        if (_types?.Contains(root.Type, StringComparer.OrdinalIgnoreCase) is false
            || (_types is null && HidingNothing.Contains(root.Type)))
        {
            _omissions.Add(Messages.Quote(root.Type));
            return false;
        }

        var chosen = Choose(members.FindAll(member => member == root || !HidingNothing.Contains(member.Type)), _level);
        if (chosen.Count == 0)
        {
            _omissions.Add(_level is null ? "with no geometry" : $"with no level of detail {Messages.Quote(_level)}");
            return false;
        }

        AddRoofs([.. chosen.SelectMany(_faces!.Of)], chosen.TrueForAll(each => Rank(_faces.LevelOf(each)) < 1), root);
        Values.AddRange(root.Attributes);
        Fields.AddRange(root.Attributes.Select(field => field.Name).Except(Fields).Take(12 - Fields.Count).ToList());
        Name = IdField is null ? root.Id
            : root.Attributes.Find(field => field.Name == IdField).Text ?? (IdField == "id" ? root.Id : null);
        return true;
    }

    /// <summary>
    /// Each member's finest geometries among those of a level. Where parts have finer ones, they stand for the whole.
    /// </summary>
    private List<CityGeometry> Choose(List<CityObject> members, string? level)
    {
        bool Suits(string own) =>
            level is null || Rank(own) == Rank(level) && (own == level || level.Any(char.IsAsciiDigit))
            || own.StartsWith($"{level}.", StringComparison.Ordinal);
        _levels.UnionWith(members.SelectMany(member => member.Geometries).Select(_faces!.LevelOf));
        var finest = (
            from member in members
            from best in member.Geometries.Where(geometry => Suits(_faces.LevelOf(geometry)))
                .GroupBy(geometry => Rank(_faces.LevelOf(geometry))).OrderByDescending(same => same.Key).Take(1)
            select (Member: member, Rank: best.Key, Geometries: best)).ToList();
        double ofParts = finest.Where(each => each.Member.Type.EndsWith("Part", StringComparison.Ordinal))
            .Select(each => each.Rank).DefaultIfEmpty().Max();
        return [.. finest.Where(each => each.Member != members[0] || each.Rank >= ofParts)
            .SelectMany(each => each.Geometries)];
    }

    private void AddRoofs(List<CityFace> faces, bool isFootprint, CityObject root)
    {
        static double Highest(IEnumerable<CityFace> some) =>
            some.SelectMany(face => face.Rings[0]).Select(vertex => vertex.Z).DefaultIfEmpty(double.MinValue).Max();
        var sides = faces.Where(face => face.Turn != 0).ToLookup(face => face.LooksUp);
        bool isInsideOut = Highest(sides[false]) > Highest(sides[true]);
        var roofs = new Roofs();

        // A fence or a sign has only upright faces.
        foreach (var face in sides.Count == 0 ? faces : sides[!isInsideOut])
        {
            roofs.Add(face.Rings, sides.Count == 0 ? null : face.Turn);
        }

        roofs.AddTo(Shape);
        if (isFootprint)
        {
            // It takes its height from the options, as a feature of any flat format does.
            Shape.Tops.Clear();
        }
        else if (isInsideOut)
        {
            _insideOut.Add(this);
        }

        if (root.Type is "Bridge" or "SolitaryVegetationObject")
        {
            _overhanging.Add(this);
        }
        else if (faces.Count > 0)
        {
            _lowestPoints.Add(faces.Min(face => face.Rings[0].Min(vertex => vertex.Z)));
        }
    }

    private void AddTriangles(List<CityGeometry> geometries)
    {
        foreach (var ring in geometries.SelectMany(_faces!.Of).Select(face => face.Rings[0]))
        {
            for (int i = 2; i < ring.Length; i++)
            {
                _triangles.AddRange([ring[0], ring[i - 1], ring[i]]);
            }
        }
    }

    private void Finish()
    {
        if (_level is not null && Count == 0 && _levels.Count > 0)
        {
            throw _input.Error(
                null,
                $"nothing has the level of detail {Messages.Quote(_level)}; choose one of {Messages.List(_levels)}");
        }

        _omissions.Warn(_input);
        if (_insideOut.Count > 0)
        {
            _input.Warn($"turned over the faces of {_insideOut.Describe("whose highest face looks down")}");
        }

        if (_overhanging.Count > 0)
        {
            _input.Warn(
                $"{_overhanging.Describe("that is a tree or a bridge")} will block down to the ground; leave such out "
                + "with --layer Building");
        }

        _lowestPoints.Sort();
        int count = _lowestPoints.Count;
        UsualGround = count == 0 ? null : (_lowestPoints[(count - 1) / 2] + _lowestPoints[count / 2]) / 2;
        Terrain = _triangles.Count == 0 ? null : new TriangleTerrain(_triangles);
    }
}
