using System.Text.Json;
using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Json;

/// <summary>Holds a "coordinates" member until its geometry's type, which may come after it, is known.</summary>
internal sealed class GeoJsonCoordinates
{
    private readonly List<(Vertex3 Point, bool Continues, bool IsFirstRing)> _vertices = [];

    // How many arrays enclose each position; -1 while there is none.
    private int _nesting = -1;

    /// <summary>Reads the array that starts at the current token.</summary>
    public void Read(ref JsonTokens json)
    {
        _vertices.Clear();
        _nesting = -1;
        if (json.Type == JsonTokenType.StartArray)
        {
            ReadArray(ref json, 0, continues: false, inFirstRing: true);
        }
        else if (json.Type != JsonTokenType.Null)
        {
            throw new FormatException("the coordinates are not an array; write positions as [x, y]");
        }
    }

    /// <summary>Adds the geometry. Lines are taken for parts of the given kind.</summary>
    public void AddTo(Shape shape, string type, PartKind lines = PartKind.Line)
    {
        bool isPolygon = type.EndsWith("POLYGON", StringComparison.OrdinalIgnoreCase);
        var (nesting, isLine) = type.ToUpperInvariant() switch
        {
            "POINT" => (0, false),
            "MULTIPOINT" => (1, false),
            "LINESTRING" => (1, true),
            "MULTILINESTRING" or "POLYGON" => (2, true),
            "MULTIPOLYGON" => (3, true),
            _ => throw new FormatException(
                $"{Messages.Quote(type)} is not a GeoJSON type; convert the data to points, lines and polygons in "
                    + "GeoJSON"),
        };
        if (_nesting >= 0 && _nesting != nesting)
        {
            throw new FormatException(
                $"the coordinates of a {type} nest {nesting + 1} deep, and these {_nesting + 1}; correct the brackets "
                    + "or the type");
        }

        for (int i = 0; i < _vertices.Count; i++)
        {
            if (!isLine)
            {
                shape.Points.Add(_vertices[i].Point.At);
            }
            else if (_vertices[i].Continues)
            {
                shape.Join(_vertices[i - 1].Point, _vertices[i].Point);
            }
            else
            {
                shape.Begin(!isPolygon ? lines : _vertices[i].IsFirstRing ? PartKind.Shell : PartKind.Hole);
            }
        }

        _vertices.Clear();
        _nesting = -1;
    }

    private void ReadArray(ref JsonTokens json, int nesting, bool continues, bool inFirstRing)
    {
        if (json.Next() is JsonTokenType.StartArray or JsonTokenType.EndArray)
        {
            for (int before = _vertices.Count; json.Type != JsonTokenType.EndArray; json.Next())
            {
                if (json.Type != JsonTokenType.StartArray)
                {
                    throw new FormatException(
                        $"{Messages.Quote(json.Value)} stands where a position should; write it as [x, y]");
                }

                ReadArray(ref json, nesting + 1, _vertices.Count > before, inFirstRing: !continues);
            }

            return;
        }

        if (_nesting >= 0 && _nesting != nesting)
        {
            throw new FormatException("the positions do not all nest equally deep; correct the brackets");
        }

        double x = json.Number();
        double y = json.Next() != JsonTokenType.EndArray
            ? json.Number()
            : throw new FormatException("a position has only one number; write it as [x, y]");
        double z = json.Next() == JsonTokenType.Number && Coordinate.TryParse(json.Value, out double third)
            ? third
            : double.NaN;
        _vertices.Add((new(new(x, y), z), continues, inFirstRing));
        _nesting = nesting;
        for (; json.Type != JsonTokenType.EndArray; json.Next())
        {
            if (json.Type is JsonTokenType.StartArray or JsonTokenType.StartObject)
            {
                throw new FormatException("a position holds more than numbers; write it as [x, y]");
            }
        }
    }
}
