using System.Text.Json;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Json;

/// <summary>Reads GeoJSON and Esri JSON in one pass, a feature at a time. Members may come in any order.</summary>
/// <remarks>The tokens come from System.Text.Json. NetTopologySuite's converter refuses an open ring.</remarks>
internal sealed class GeoJsonReader : FeatureReader
{
    private const int SuggestedFields = 12;

    private readonly TextInput _input;
    private readonly GeoJsonCoordinates _coordinates = new();
    private JsonReaderState _state = JsonTokens.Start;
    private long _position = -1;
    private bool _inFeature;
    private string? _systemName;

    public GeoJsonReader(TextInput input, string? id)
    {
        (_input, IdField) = (input, id);
        JsonTokens.BlankSeparators(input);
        Units = Units.Degrees;
    }

    public override string Place => $"feature {_position}";

    protected override bool ReadFeature()
    {
        var json = new JsonTokens(_input, _state);
        (Name, _position) = (null, Count);
        try
        {
            bool found = FindFeature(ref json);
            _state = json.Suspend();
            if (KeepsFields && IdField is not null)
            {
                Values.ForEach(TakeName);
            }

            return found;
        }
        catch (JsonException e)
        {
            throw json.Explain(e, _inFeature ? Place : null);
        }
        catch (FormatException e)
        {
            throw _input.Error(Place, e.Message);
        }
    }

    /// <summary>
    /// Reads on to the end of the next feature, skipping the brackets and other members of collections.
    /// </summary>
    private bool FindFeature(ref JsonTokens json)
    {
        while (true)
        {
            _inFeature = false;
            switch (json.Next())
            {
                case JsonTokenType.None:
                    return false;
                case JsonTokenType.StartObject:
                    _inFeature = true;
                    if (ReadObject(ref json, isFeature: true))
                    {
                        return true;
                    }

                    Name = null;
                    Values.Clear();
                    Shape.Clear();
                    break;
                case JsonTokenType.Null:
                    return true;
                case JsonTokenType.PropertyName when json.Is("units"u8):
                    ReadUnits(ref json);
                    break;
                case JsonTokenType.PropertyName when IsCrs(json):
                    ReadCrs(ref json);
                    break;
                case JsonTokenType.PropertyName when IsEsriNotice(json):
                    ReadEsriNotice(ref json);
                    break;
                case JsonTokenType.PropertyName:
                    json.Next();
                    json.Skip();
                    break;
                case JsonTokenType.StartArray or JsonTokenType.EndArray or JsonTokenType.EndObject:
                    break;
                default:
                    throw new FormatException(
                        $"{Messages.Quote(json.Value)} stands where a feature should; check that the file is GeoJSON");
            }
        }
    }

    /// <summary>
    /// Reads a feature or a geometry. False for a collection, which is left just inside its array of features.
    /// </summary>
    private bool ReadObject(ref JsonTokens json, bool isFeature)
    {
        string? type = null, foreign = null;
        bool hasCoordinates = false, hasParts = false;
        EsriGeometry esri = default;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            if (isFeature && type is null)
            {
                foreign ??= ForeignJson.Describe(json);
                hasParts |= json.Is("attributes"u8);
            }

            if (json.Is("type"u8))
            {
                type = json.Next() == JsonTokenType.String ? json.Text() : null;
            }
            else if (json.Is("coordinates"u8) && !"Feature".Equals(type, StringComparison.OrdinalIgnoreCase))
            {
                json.Next();
                _coordinates.Read(ref json);
                hasCoordinates = true;
                continue;
            }
            else if (json.Is("geometry"u8) || json.Is("geometries"u8))
            {
                json.Next();
                ReadGeometries(ref json);
                hasParts = true;
            }
            else if (json.Is("units"u8))
            {
                ReadUnits(ref json);
            }
            else if (IsCrs(json))
            {
                ReadCrs(ref json);
            }
            else if (type is null && !hasCoordinates && EsriGeometry.Has(json, isFeature))
            {
                esri.Read(ref json, _coordinates);
                continue;
            }
            else if (isFeature && type is null && IsEsriNotice(json))
            {
                ReadEsriNotice(ref json);
            }
            else if (isFeature && json.Is("features"u8))
            {
                if (json.Next() == JsonTokenType.StartArray)
                {
                    return false;
                }
            }
            else if (isFeature && json.Is("line_of_sight"u8) && type is null && !hasParts)
            {
                throw _input.Error(null, "this is a Universal VTT map; end its name in .uvtt, or use --from vtt");
            }
            else if (isFeature && KeepsFields)
            {
                JsonFields.ReadMember(ref json, Values);
            }
            else if (isFeature && IdField is not null)
            {
                ReadName(ref json);
            }
            else
            {
                json.Next();
            }

            json.Skip();
        }

        if (type is null && !hasParts && foreign is not null)
        {
            throw _input.Error(null, foreign);
        }

        if (type is not null || hasCoordinates || !esri.AddTo(Shape, _coordinates))
        {
            Finish(type, hasCoordinates, hasParts);
        }

        return true;
    }

    private static bool IsCrs(in JsonTokens json) => json.Is("crs"u8) || json.Is("spatialReference"u8);

    private static bool IsEsriNotice(in JsonTokens json) =>
        json.Is("exceededTransferLimit"u8) || json.Is("transform"u8);

    /// <summary>Reads a member by which an ArcGIS server says that it has not sent the plain, whole layer.</summary>
    private void ReadEsriNotice(ref JsonTokens json)
    {
        bool isTransform = json.Is("transform"u8);
        if (json.Next() == JsonTokenType.True && !isTransform)
        {
            _input.Warn("the server sent only some of the features; ask for the rest with resultOffset");
        }

        if (isTransform && json.Type == JsonTokenType.StartObject)
        {
            for (int depth = json.Depth; json.Next() != JsonTokenType.None && json.Depth > depth;)
            {
                if (json.Type == JsonTokenType.PropertyName && json.Is("originPosition"u8))
                {
                    throw _input.Error(null, "the coordinates are quantized; query without quantizationParameters");
                }
            }
        }

        json.Skip();
    }

    /// <summary>
    /// Reads the "units" member that marks Viscount's own planar output. Other values come from other programs and are
    /// ignored.
    /// </summary>
    private void ReadUnits(ref JsonTokens json)
    {
        if (json.Next() == JsonTokenType.String && json.Is("planar"u8))
        {
            (Units, IsMarkedPlanar) = (Units.Planar, true);
        }
        else
        {
            json.Skip();
        }
    }

    /// <summary>Reads GeoJSON 2008's "crs" (a name, a link or a code), or Esri's "spatialReference".</summary>
    private void ReadCrs(ref JsonTokens json)
    {
        string? name = json.Next() == JsonTokenType.String ? json.Text() : null;
        if (json.Type is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            bool isName = false;
            for (int depth = json.Depth; json.Next() != JsonTokenType.None && json.Depth > depth;)
            {
                name = isName && json.Type is JsonTokenType.String or JsonTokenType.Number ? json.Text() : name;
                isName = json.Type == JsonTokenType.PropertyName
                    && (json.Is("name"u8) || json.Is("code"u8) || json.Is("href"u8) || json.Is("latestWkid"u8)
                        || (name is null && (json.Is("wkid"u8) || json.Is("wkt"u8))));
            }
        }

        if (name is { Length: > 0 and <= Crs.MaxBytes } && name != _systemName && Crs.Parse(name) is { } system)
        {
            _systemName = name;
            CoordinateSystem = CoordinateSystem is null || CoordinateSystem.Agrees(system)
                ? CoordinateSystem ?? system
                : throw new FormatException(
                    $"the crs is {Messages.Quote(system.Name)} here and {Messages.Quote(CoordinateSystem.Name)} "
                        + "before; convert all to one coordinate system");
        }
    }

    private void Finish(string? type, bool hasCoordinates, bool hasParts)
    {
        switch (type?.ToUpperInvariant())
        {
            case "FEATURE" or "GEOMETRYCOLLECTION":
            case null when hasParts:
                return;
            case null:
                throw new FormatException("an object has no \"type\"; check that the file is GeoJSON");
            case "TOPOLOGY":
                throw _input.Error(
                    null, "this is TopoJSON, whose \"Topology\" is not a GeoJSON type; convert it with ogr2ogr");
            case "CITYJSON":
                throw _input.Error(null, "this is CityJSON; add --from cityjson");
            case "FEATURECOLLECTION":
                throw new FormatException("the FeatureCollection has no array of \"features\"; export it again");
            default:
                _coordinates.AddTo(Shape, type);
                Shape.IsMulti |= type.StartsWith("MULTI", StringComparison.OrdinalIgnoreCase);
                if (!hasCoordinates)
                {
                    throw new FormatException($"the {type} has no \"coordinates\"; add them or remove the feature");
                }

                return;
        }
    }

    private void ReadGeometries(ref JsonTokens json)
    {
        if (json.Type == JsonTokenType.StartArray)
        {
            while (json.Next() != JsonTokenType.EndArray)
            {
                ReadGeometries(ref json);
            }
        }
        else if (json.Type == JsonTokenType.StartObject)
        {
            ReadObject(ref json, isFeature: false);
        }
        else if (json.Type != JsonTokenType.Null)
        {
            throw new FormatException(
                $"the geometry is {Messages.Quote(json.Value)}; make it a GeoJSON geometry or null");
        }
    }

    /// <summary>
    /// Looks for the object's name in one member of a feature. A property takes precedence over the feature's "id".
    /// </summary>
    private void ReadName(ref JsonTokens json)
    {
        if (!JsonFields.IsProperties(json))
        {
            bool isId = json.Is("id"u8);
            string? value = ReadField(ref json, isId ? "id" : null);
            Name ??= value;
        }
        else if (json.Next() == JsonTokenType.StartObject)
        {
            while (json.Next() == JsonTokenType.PropertyName)
            {
                Name = ReadField(ref json, json.Text()) ?? Name;
            }
        }
    }

    /// <summary>Consumes a member's value, and returns it if it is the object's name.</summary>
    private string? ReadField(ref JsonTokens json, string? field)
    {
        json.Next();
        json.Skip();
        if (field is null
            || json.Type is not (JsonTokenType.String or JsonTokenType.Number or JsonTokenType.True
                or JsonTokenType.False))
        {
            return null;
        }

        Suggest(field);
        return field == IdField ? json.Text() : null;
    }

    /// <summary>Looks for the object's name in a field that has been kept.</summary>
    private void TakeName(FeatureField field)
    {
        if (field is not ({ Text: null } or { IsJson: true, Text: ['[' or '{', ..] }))
        {
            Suggest(field.Name);
            Name = field.Name == IdField ? field.Text : Name;
        }
    }

    private void Suggest(string field)
    {
        if (Fields.Count < SuggestedFields && !Fields.Contains(field))
        {
            Fields.Add(field);
        }
    }
}
