using System.Globalization;
using System.Text.Json;
using Viscount.IO.Json;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>Reads the JSON of Overpass and of OpenStreetMap's API, one element at a time.</summary>
internal static class OverpassJson
{
    /// <summary>Whether a text starts an object with a list of elements, before any member of GeoJSON.</summary>
    public static bool Starts(TextInput input)
    {
        // No more is read than is needed, since observers on a pipe are answered as they come.
        const int Enough = 4096;
        try
        {
            do
            {
                var json = new Utf8JsonReader(input.Unread, isFinalBlock: false, JsonTokens.Start);
                while (json.Read() && json.BytesConsumed < Enough)
                {
                    if (json is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName }
                        && (json.ValueSpan.SequenceEqual("type"u8) || json.ValueSpan.SequenceEqual("features"u8)
                            || json.ValueSpan.SequenceEqual("elements"u8)))
                    {
                        return json.ValueSpan[0] == 'e';
                    }

                    if (json is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndObject })
                    {
                        return false;
                    }
                }
            }
            while (input.Unread.Length < Enough && input.Fill());
        }
        catch (JsonException)
        {
            // The GeoJSON reader will say what is wrong, and where.
        }

        return false;
    }

    /// <summary>Overpass reports a timeout by a remark after as much data as it had.</summary>
    public static string Remark(string text) =>
        $"the data may be incomplete, since the server remarks {Messages.Quote(text.Trim())}";

    public static void Read(TextInput input, OsmData data)
    {
        var json = new JsonTokens(input, JsonTokens.Start);
        long index = -1;
        try
        {
            while (json.Next() != JsonTokenType.None)
            {
                if (json is not { Type: JsonTokenType.PropertyName, Depth: 1 })
                {
                    continue;
                }

                if (json.Is("elements"u8))
                {
                    for (Open(ref json, JsonTokenType.StartArray); json.Next() != JsonTokenType.EndArray;)
                    {
                        index++;
                        ReadElement(ref json, data, isMember: false);
                    }
                }
                else if (json.Is("remark"u8) && json.Next() == JsonTokenType.String)
                {
                    input.Warn(Remark(json.Text()));
                }
            }
        }
        catch (JsonException e)
        {
            throw json.Explain(e, null);
        }
        catch (FormatException e)
        {
            throw input.Error(index < 0 ? null : $"element {index}", e.Message);
        }
    }

    private static void Open(ref JsonTokens json, JsonTokenType bracket)
    {
        json.Next();
        Require(json, bracket);
    }

    private static void Require(in JsonTokens json, JsonTokenType bracket)
    {
        if (json.Type != bracket)
        {
            string wanted = bracket == JsonTokenType.StartArray ? "a list" : "an object";
            throw new FormatException(
                $"{Messages.Quote(json.Value)} stands where {wanted} should; check that the file is Overpass JSON");
        }
    }

    private static long Id(in JsonTokens json) => long.TryParse(json.Value, CultureInfo.InvariantCulture, out long id)
        ? id
        : throw new FormatException($"the id {Messages.Quote(json.Value)} is not a whole number; correct it");

    /// <summary>Adds an element to the data. A member is returned instead, if it is part of an outline.</summary>
    private static OsmElement? ReadElement(ref JsonTokens json, OsmData data, bool isMember)
    {
        Require(json, JsonTokenType.StartObject);
        (string? type, string? role, long? id, double? lon, double? lat) = (null, null, null, null, null);
        (List<long> nodes, List<Point> points, List<OsmElement> members, List<FeatureField> tags) = ([], [], [], []);
        long version = 0;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.Text();
            json.Next();
            switch (name)
            {
                case "type": type = json.Text(); break;
                case "role": role = json.Text(); break;
                case "id" or "ref": id = Id(json); break;
                case "version" when json.Type == JsonTokenType.Number: version = (long)json.Number(); break;
                case "lon": lon = json.Number(); break;
                case "lat": lat = json.Number(); break;
                case "tags": ReadTags(ref json, data, tags); break;
                case "nodes" or "geometry" or "members":
                    for (Require(json, JsonTokenType.StartArray); json.Next() != JsonTokenType.EndArray;)
                    {
                        data.Charge(1);
                        if (name == "nodes")
                        {
                            nodes.Add(Id(json));
                        }
                        else if (name == "geometry")
                        {
                            points.Add(ReadPosition(ref json));
                        }
                        else if (ReadElement(ref json, data, isMember: true) is { } member)
                        {
                            members.Add(member);
                        }
                    }

                    break;
            }

            json.Skip();
        }

        var element = new OsmElement(
            id ?? throw new FormatException("an element has no id; check that the file is OpenStreetMap's JSON"))
        {
            Nodes = [.. nodes],
            Points = [.. points],
            Members = type == "relation" ? [.. members] : null,
            Version = version,
            IsInner = role == "inner",
        };
        if (isMember)
        {
            return type == "way" && OsmElement.IsOutline(role) ? element : null;
        }

        if (type is "way" or "relation")
        {
            data.Add(element, tags);
        }
        else if (type == "node" && (lon, lat) is ({ } x, { } y))
        {
            data.AddNode(element.Id, OsmData.Position(x, y));
        }

        return null;
    }

    private static void ReadTags(ref JsonTokens json, OsmData data, List<FeatureField> tags)
    {
        for (Require(json, JsonTokenType.StartObject); json.Next() == JsonTokenType.PropertyName; json.Skip())
        {
            data.Charge(1);
            string key = json.Text();
            tags.Add(new(key, json.Next() is JsonTokenType.String or JsonTokenType.Number ? json.Text() : null));
        }
    }

    /// <summary>Null stands for a node outside the box that was asked for.</summary>
    private static Point ReadPosition(ref JsonTokens json)
    {
        if (json.Type == JsonTokenType.Null)
        {
            return OsmElement.Missing;
        }

        double? lon = null, lat = null;
        for (Require(json, JsonTokenType.StartObject); json.Next() == JsonTokenType.PropertyName; json.Skip())
        {
            (bool isLon, bool isLat) = (json.Is("lon"u8), json.Is("lat"u8));
            json.Next();
            (lon, lat) = (isLon ? json.Number() : lon, isLat ? json.Number() : lat);
        }

        return (lon, lat) is ({ } x, { } y)
            ? OsmData.Position(x, y)
            : throw new FormatException("a position lacks its lat or its lon; correct it");
    }
}
