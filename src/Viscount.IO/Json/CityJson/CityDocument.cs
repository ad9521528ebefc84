using System.Text.Json;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Json;

/// <summary>One of a city object's geometries, or a template.</summary>
internal sealed class CityGeometry
{
    public const int Open = -1, Close = -2;

    public string Type { get; set; } = "";

    public string Level { get; set; } = "";

    /// <summary>The numbers of vertices, between the marks of the arrays that hold them.</summary>
    public List<int> Boundaries { get; } = [];

    public int Template { get; set; }

    public double[] Matrix { get; set; } = [];
}

internal sealed record CityObject(string Id)
{
    public string Type { get; set; } = "";

    public string? Parent { get; set; }

    public List<string> Children { get; } = [];

    public List<FeatureField> Attributes { get; } = [];

    public List<CityGeometry> Geometries { get; } = [];
}

/// <summary>A CityJSON object or a CityJSONFeature, whose members may come in any order.</summary>
internal sealed class CityDocument
{
    public string? Type { get; private set; }

    public string? ReferenceSystem { get; private set; }

    public OrderedDictionary<string, CityObject> Objects { get; } = [];

    public List<Vertex3> Vertices { get; } = [];

    public List<CityGeometry> Templates { get; } = [];

    public List<Vertex3> TemplateVertices { get; } = [];

    public Vertex3 Scale { get; private set; } = new(new(1, 1), 1);

    public Vertex3 Translation { get; private set; }

    /// <summary>The city object that is being read, for a message.</summary>
    public string? Current { get; private set; }

    /// <summary>Reads the object that starts at the current token.</summary>
    /// <exception cref="FormatException">With the cause and the remedy.</exception>
    public void Read(ref JsonTokens json, bool keepsAttributes)
    {
        for (Begin(json, "a CityJSON object"); NextMember(ref json) is { } name; json.Skip())
        {
            switch (name)
            {
                case "type" when json.Depth == 1:
                    Type = Text(json);
                    break;
                case "CityObjects":
                    for (Begin(json, name); (Current = NextMember(ref json)) is { } id;)
                    {
                        Objects[id] = ReadObject(ref json, id, keepsAttributes);
                    }

                    break;
                case "vertices" or "vertices-templates":
                    while (NextItem(ref json))
                    {
                        (name == "vertices" ? Vertices : TemplateVertices).Add(ReadVertex(ref json));
                    }

                    break;
                case "templates":
                    while (NextItem(ref json))
                    {
                        Templates.Add(ReadGeometry(ref json));
                    }

                    break;
                case "scale":
                    Scale = ReadVertex(ref json);
                    break;
                case "translate":
                    Translation = ReadVertex(ref json);
                    break;
                case "referenceSystem":
                    ReferenceSystem = Text(json);
                    break;

                // The members of these three are among the cases above.
                case "transform" or "geometry-templates" or "metadata" when json
                    is { Depth: 1, Type: JsonTokenType.StartObject }:
                    Read(ref json, keepsAttributes);
                    break;
            }
        }
    }

    private static void Begin(in JsonTokens json, string what)
    {
        if (json.Type != JsonTokenType.StartObject)
        {
            throw new FormatException($"{Messages.Quote(json.Value)} stands where {what} should; check it with cjval");
        }
    }

    private static string? Text(in JsonTokens json) =>
        json.Type is JsonTokenType.String or JsonTokenType.Number ? json.Text() : null;

    /// <summary>
    /// Moves to the value of an object's next member, and returns its name. Null at the object's end.
    /// </summary>
    private static string? NextMember(ref JsonTokens json)
    {
        string? name = json.Next() == JsonTokenType.PropertyName ? json.Text() : null;
        _ = name is null ? default : json.Next();
        return name;
    }

    /// <summary>Moves from an array's start or an item's end to the next item. A null is an empty array.</summary>
    private static bool NextItem(ref JsonTokens json) =>
        json.Type != JsonTokenType.Null && json.Next() is not (JsonTokenType.EndArray or JsonTokenType.None);

    private static double[] ReadNumbers(ref JsonTokens json)
    {
        List<double> numbers = [];
        while (NextItem(ref json))
        {
            numbers.Add(json.Number());
        }

        return [.. numbers];
    }

    private static Vertex3 ReadVertex(ref JsonTokens json) =>
        json.Type == JsonTokenType.StartArray && ReadNumbers(ref json) is [var x, var y, var z]
            ? new(new(x, y), z)
            : throw new FormatException("a vertex, a scale or a translation is not three numbers; check it with cjval");

    private static int Index(in JsonTokens json) =>
        json.Number() is >= 0 and <= int.MaxValue and var number && double.IsInteger(number)
            ? (int)number
            : throw new FormatException(
                $"{Messages.Quote(json.Value)} is no number of a vertex or a template; correct it");

    private static CityObject ReadObject(ref JsonTokens json, string id, bool keepsAttributes)
    {
        var read = new CityObject(id);
        for (Begin(json, "a city object"); json.Next() == JsonTokenType.PropertyName; json.Skip())
        {
            string name = json.Text();
            if (name == "attributes" && keepsAttributes)
            {
                JsonFields.ReadMember(ref json, read.Attributes);
                continue;
            }

            bool isArray = json.Next() == JsonTokenType.StartArray;
            read.Type = name == "type" ? Text(json) ?? "" : read.Type;
            while (isArray && name is "geometry" or "parents" or "children" && NextItem(ref json))
            {
                if (name == "geometry")
                {
                    read.Geometries.Add(ReadGeometry(ref json));
                }
                else if (Text(json) is { } other)
                {
                    read.Parent ??= name == "parents" ? other : null;
                    read.Children.AddRange(name == "children" ? [other] : []);
                }

                json.Skip();
            }
        }

        return read;
    }

    private static CityGeometry ReadGeometry(ref JsonTokens json)
    {
        var read = new CityGeometry();
        for (Begin(json, "a geometry"); NextMember(ref json) is { } name; json.Skip())
        {
            switch (name)
            {
                case "type":
                    read.Type = Text(json) ?? "";
                    break;
                case "lod":
                    read.Level = Text(json) ?? "";
                    break;
                case "template":
                    read.Template = Index(json);
                    break;
                case "transformationMatrix":
                    read.Matrix = ReadNumbers(ref json);
                    break;
                case "boundaries" when json.Type == JsonTokenType.StartArray:
                    read.Boundaries.Add(CityGeometry.Open);
                    for (int depth = json.Depth; json.Type != JsonTokenType.EndArray || json.Depth > depth;)
                    {
                        read.Boundaries.Add(json.Next() switch
                        {
                            JsonTokenType.StartArray => CityGeometry.Open,
                            JsonTokenType.EndArray => CityGeometry.Close,
                            _ => Index(json),
                        });
                    }

                    break;
            }
        }

        return read;
    }
}
