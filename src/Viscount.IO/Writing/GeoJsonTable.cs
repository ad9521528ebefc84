using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Viscount.IO.Writing;

/// <summary>A table as a FeatureCollection: a feature a line, with the cells as its properties.</summary>
internal sealed class GeoJsonTable : Table
{
    private readonly string[] _columns;
    private int _column;
    private bool _hasRows;

    public GeoJsonTable(TextOutput output, string[] columns, Scene? scene)
        : base(output)
    {
        _columns = columns;
        output.Write("""{"type":"FeatureCollection","""u8);
        if (scene is { Units: Units.Planar, CoordinateSystem: { } system })
        {
            output.Write("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"u8);
            Text(
                system.StartsWith("EPSG:", StringComparison.Ordinal) ? $"urn:ogc:def:crs:EPSG::{system[5..]}" : system);
            output.Write("}},"u8);
        }

        // Without this member of our own, small coordinates would read back as degrees.
        if (scene is { Units: Units.Planar })
        {
            output.Write("\"units\":\"planar\","u8);
        }

        output.Write("\"features\":["u8);
    }

    public override bool HasGeometry => true;

    public override void Cell(string value)
    {
        StartCell();
        Text(value);
    }

    /// <summary>A cell that is in JSON's syntax already.</summary>
    public void Json(string value)
    {
        StartCell();
        Output.Write(value);
    }

    public override void EndRow(Point point)
    {
        StartGeometry("Point"u8);
        LineSyntax.GeoJson.Write(Output, point);
        Output.Write("}}"u8);
    }

    public override void EndRow(ReadOnlySpan<Segment> segments)
    {
        StartGeometry(LineSyntax.IsOneLine(segments) ? "LineString"u8 : "MultiLineString"u8);
        LineSyntax.GeoJson.Write(Output, segments);
        Output.Write("}}"u8);
    }

    /// <summary>
    /// Ends a row with a polygon: its outline and then its holes, none of which repeats its first corner.
    /// </summary>
    public void EndRow(IReadOnlyList<IReadOnlyList<Point>> rings)
    {
        StartGeometry("Polygon"u8);
        Polygon(rings);
        Output.Write("}}"u8);
    }

    /// <summary>Ends a row with a polygon, a multipolygon, or a null geometry if there is no part.</summary>
    public void EndRowWithParts(IReadOnlyList<Point>[][] parts)
    {
        if (parts is [var only])
        {
            EndRow(only);
        }
        else if (parts is [])
        {
            EndProperties();
            Output.Write("null}"u8);
        }
        else
        {
            StartGeometry("MultiPolygon"u8);
            for (int i = 0; i < parts.Length; i++)
            {
                Output.Write(i == 0 ? '[' : ',');
                Polygon(parts[i]);
            }

            Output.Write("]}}"u8);
        }
    }

    public override void Finish()
    {
        Output.Write("\n]}\n"u8);
        base.Finish();
    }

    protected override void StartCell()
    {
        if (_column == 0)
        {
            Output.Write(_hasRows ? ",\n"u8 : "\n"u8);
            Output.Write("""{"type":"Feature","properties":"""u8);
        }

        Output.Write(_column == 0 ? '{' : ',');
        Text(_columns[_column++]);
        Output.Write(':');
    }

    /// <summary>Going through UTF-8 replaces half of a surrogate pair, which the encoder would refuse.</summary>
    private void Text(string value)
    {
        Output.Write('"');
        Output.Write(JsonEncodedText.Encode(Encoding.UTF8.GetBytes(value), JavaScriptEncoder.Default).EncodedUtf8Bytes);
        Output.Write('"');
    }

    private void Polygon(IReadOnlyList<IReadOnlyList<Point>> rings)
    {
        for (int i = 0; i < rings.Count; i++)
        {
            Output.Write(i == 0 ? "[["u8 : ",["u8);
            foreach (var corner in rings[i])
            {
                LineSyntax.GeoJson.Write(Output, corner);
                Output.Write(',');
            }

            LineSyntax.GeoJson.Write(Output, rings[i][0]);
            Output.Write(']');
        }

        Output.Write(']');
    }

    private void EndProperties()
    {
        for (int i = 0; _column < _columns.Length; i++)
        {
            var field = i < Carried.Length ? Carried[i] : default;
            if (field is { IsJson: false, Text: { } text })
            {
                Cell(text);
            }
            else
            {
                Json(field.Text ?? "null");
            }
        }

        Output.Write("},\"geometry\":"u8);
        (_column, _hasRows) = (0, true);
    }

    private void StartGeometry(ReadOnlySpan<byte> type)
    {
        EndProperties();
        Output.Write("{\"type\":\""u8);
        Output.Write(type);
        Output.Write("\",\"coordinates\":"u8);
    }
}
