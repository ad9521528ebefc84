using System.Text.Json;

namespace Viscount.IO.Json;

/// <summary>Reads the properties of a GeoJSON feature, and its own id, as fields.</summary>
internal static class JsonFields
{
    /// <summary>Whether a member holds the properties, which Esri calls attributes.</summary>
    public static bool IsProperties(in JsonTokens json) => json.Is("properties"u8) || json.Is("attributes"u8);

    /// <summary>Consumes one member of a feature. A property called id replaces the feature's own id.</summary>
    public static void ReadMember(ref JsonTokens json, List<FeatureField> fields)
    {
        bool isId = json.Is("id"u8), isProperties = IsProperties(json);
        json.Next();
        if (isId && !fields.Exists(field => field.Name == "id"))
        {
            fields.Add(Read(ref json, "id"));
        }
        else if (isProperties && json.Type == JsonTokenType.StartObject)
        {
            while (json.Next() == JsonTokenType.PropertyName)
            {
                string name = json.Text();
                json.Next();
                if (name == "id")
                {
                    fields.RemoveAll(field => field.Name == "id");
                }

                fields.Add(Read(ref json, name));
            }
        }
    }

    private static FeatureField Read(ref JsonTokens json, string name) => json.Type switch
    {
        JsonTokenType.Null => new(name, null),
        JsonTokenType.String => new(name, json.Text()),
        _ => new(name, Compact(ref json), IsJson: true),
    };

    /// <summary>The value that starts here, written again without blanks or comments.</summary>
    private static string Compact(ref JsonTokens json)
    {
        if (json.Type is not (JsonTokenType.StartArray or JsonTokenType.StartObject))
        {
            return json.Type is JsonTokenType.String or JsonTokenType.PropertyName
                ? $"\"{JsonEncodedText.Encode(json.Text())}\""
                : json.Text();
        }

        bool isArray = json.Type == JsonTokenType.StartArray;
        List<string> items = [];
        while (json.Next() is not (JsonTokenType.EndArray or JsonTokenType.EndObject or JsonTokenType.None))
        {
            string item = Compact(ref json);
            if (!isArray)
            {
                json.Next();
                item = $"{item}:{Compact(ref json)}";
            }

            items.Add(item);
        }

        return isArray ? $"[{string.Join(',', items)}]" : $"{{{string.Join(',', items)}}}";
    }
}
