using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Viscount.IO.Coordinates;
using Nts = NetTopologySuite.Geometries;

namespace Viscount.IO.Writing;

/// <summary>A table as a FeatureCollection: a feature a line, with the cells as its properties.</summary>
internal sealed class GeoJsonTable : TableWriter
{
    private readonly string[] _columns;
    private int _column;
    private bool _hasRows;

    public GeoJsonTable(Stream stream, string[] columns, Scene? scene)
        : base(stream)
    {
        _columns = columns;
        Output.Write("""{"type":"FeatureCollection","""u8);

        // GeoJSON without a "crs" is in degrees on WGS 84.
        if (Crs.Parse(scene?.CoordinateSystem) is { } system && (scene!.Units == Units.Planar || system.Code != 4326))
        {
            Output.Write("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"u8);
            Text(
                system.Identifier is { } code
                    ? $"urn:ogc:def:crs:{code.Replace(":", "::", StringComparison.Ordinal)}"
                    : system.Name);
            Output.Write("}},"u8);
        }

        // Without this member of our own, small coordinates would read back as degrees.
        if (scene is { Units: Units.Planar })
        {
            Output.Write("\"units\":\"planar\","u8);
        }

        Output.Write("\"features\":["u8);
    }

    public override bool HasGeometry => true;

    /// <summary>Writes a whole layer. A feature does not get the properties that only others have.</summary>
    public static void Write(FeatureLayer layer, Stream stream)
    {
        var table = new GeoJsonTable(stream, Array.ConvertAll(layer.Columns, column => column.Name), layer.Scene);
        for (int row = 0; row < layer.Count; row++)
        {
            table.Carried = layer.Fields(row);
            table.EndProperties(omitsMissing: true);
            table.Geometry(layer.Geometry(row));
            table.Output.Write('}');
        }

        table.Finish();
    }

    public override void Cell(string value)
    {
        StartCell();
        Text(value);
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

    public override void EndRowWithPolygons(IReadOnlyList<IReadOnlyList<IReadOnlyList<Point>>> polygons)
    {
        if (polygons is [var only])
        {
            StartGeometry("Polygon"u8);
            Polygon(only);
            Output.Write("}}"u8);
        }
        else if (polygons is [])
        {
            EndProperties();
            Output.Write("null}"u8);
        }
        else
        {
            StartGeometry("MultiPolygon"u8);
            for (int i = 0; i < polygons.Count; i++)
            {
                Output.Write(i == 0 ? '[' : ',');
                Polygon(polygons[i]);
            }

            Output.Write("]}}"u8);
        }
    }

    public override void Finish()
    {
        Output.Write("\n]}\n"u8);
        base.Finish();
    }

    private protected override bool StartCell()
    {
        if (_column == 0)
        {
            Output.Write(_hasRows ? ",\n"u8 : "\n"u8);
            Output.Write("""{"type":"Feature","properties":"""u8);
        }

        Output.Write(_column == 0 ? '{' : ',');
        Text(_columns[_column++]);
        Output.Write(':');
        return true;
    }

    /// <summary>Going through UTF-8 replaces half of a surrogate pair, which the encoder would refuse.</summary>
    private void Text(string value)
    {
        Output.Write('"');
        if (!Output.TryWriteWord(value))
        {
            Output.Write(
                JsonEncodedText.Encode(Encoding.UTF8.GetBytes(value), JavaScriptEncoder.Default).EncodedUtf8Bytes);
        }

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

    private void Geometry(Nts.Geometry figure)
    {
        bool isMixed = figure.OgcGeometryType == Nts.OgcGeometryType.GeometryCollection;
        Output.Write($"{{\"type\":\"{figure.GeometryType}\",\"{(isMixed ? "geometries" : "coordinates")}\":");
        if (isMixed)
        {
            List(((Nts.GeometryCollection)figure).Geometries, Geometry);
        }
        else
        {
            Coordinates(figure);
        }

        Output.Write('}');
    }

    private void Coordinates(Nts.Geometry figure)
    {
        void Position(Nts.Coordinate corner) => LineSyntax.GeoJson.Write(Output, new Point(corner.X, corner.Y));
        switch (figure)
        {
            case Nts.GeometryCollection parts:
                List(parts.Geometries, Coordinates);
                break;
            case Nts.Polygon polygon:
                List<Nts.Geometry>([polygon.Shell, .. polygon.Holes], Coordinates);
                break;
            case Nts.LineString line:
                List(line.Coordinates, Position);
                break;
            default:
                Position(figure.Coordinate);
                break;
        }
    }

    private void List<T>(T[] items, Action<T> write)
    {
        Output.Write('[');
        for (int i = 0; i < items.Length; i++)
        {
            Output.Write(i == 0 ? ""u8 : ","u8);
            write(items[i]);
        }

        Output.Write(']');
    }

    private void EndProperties(bool omitsMissing = false)
    {
        for (int i = 0; _column < _columns.Length; i++)
        {
            var field = i < Carried.Count ? Carried[i] : default;
            if (omitsMissing && field == default)
            {
                _column++;
            }
            else if (field is { IsJson: false, Text: { } text })
            {
                Cell(text);
            }
            else
            {
                StartCell();
                Output.Write(field.Text ?? "null");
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
