using System.Text.Json;
using Viscount.IO.Features;

namespace Viscount.IO.Json;

/// <summary>Gathers a geometry of Esri JSON, which has no type but shows it by the names of its members.</summary>
internal struct EsriGeometry
{
    private string? _type;
    private double? _x;
    private double? _y;
    private bool _isPoint;
    private PartKind _kind;

    /// <summary>Whether a member belongs to such a geometry. Only a polygon is recognised outside a feature.</summary>
    public static bool Has(in JsonTokens json, bool isFeature) => json.Is("rings"u8) || (!isFeature
        && (json.Is("paths"u8) || json.Is("points"u8) || json.Is("x"u8) || json.Is("y"u8) || IsCurve(json)));

    /// <summary>Consumes a member for which <see cref="Has"/> is true.</summary>
    public void Read(ref JsonTokens json, GeoJsonCoordinates coordinates)
    {
        if (IsCurve(json))
        {
            throw new FormatException("this is Esri JSON with curves; query the layer with returnTrueCurves=false");
        }

        if (json.Is("x"u8) || json.Is("y"u8))
        {
            // An empty point has null or "NaN" for its x.
            bool isX = json.Is("x"u8);
            double? value = json.Next() == JsonTokenType.Null || json.Is("NaN"u8) ? null : json.Number();
            (_x, _y, _isPoint) = isX ? (value, _y, true) : (_x, value, true);
            return;
        }

        _type = json.Is("points"u8) ? "MultiPoint" : "MultiLineString";
        _kind = json.Is("rings"u8) ? PartKind.Boundary : PartKind.Line;
        json.Next();
        coordinates.Read(ref json);
    }

    /// <summary>False if no member has been read.</summary>
    public readonly bool AddTo(Shape shape, GeoJsonCoordinates coordinates)
    {
        if (_type is not null)
        {
            coordinates.AddTo(shape, _type, _kind);
        }
        else if (_x is { } x)
        {
            shape.Points.Add(new(x, _y ?? throw new FormatException("a point has an x and no y; correct it")));
        }

        return _type is not null || _isPoint;
    }

    private static bool IsCurve(in JsonTokens json) => json.Is("curveRings"u8) || json.Is("curvePaths"u8);
}
