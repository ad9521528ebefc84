using System.Buffers;
using System.Text;
using System.Xml;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Osm;
using Viscount.IO.Text;

namespace Viscount.IO.Gpx;

/// <summary>
/// Reads GPX 1.0 and 1.1 a feature at a time: a waypoint is a point, a route a line, and a track a line for each of
/// its segments.
/// </summary>
internal sealed class GpxReader : FeatureReader
{
    private static readonly SearchValues<byte> NameEnds = SearchValues.Create(" \t\r\n/>"u8);
    private static readonly string[] Kept = ["name", "desc", "cmt", "type", "sym", "time", "ele"];

    private readonly MarkupText _text;
    private XmlReader? _xml;
    private int _line;

    public GpxReader(TextInput input, string? id) =>
        (_text, IdField, Units, CoordinateSystem) = (new(input), id, Units.Degrees, Crs.Wgs84);

    public override string Place => $"line {_line}";

    /// <summary>Whether the first element of some XML is that of GPX, with or without a prefix.</summary>
    public static bool Starts(ReadOnlySpan<byte> text)
    {
        while (text is [(byte)'<', (byte)'?' or (byte)'!', ..])
        {
            var close = text.StartsWith("<!--"u8) ? "-->"u8 : ">"u8;
            text = text.IndexOf(close) is >= 0 and int end
                ? text[(end + close.Length)..].TrimStart(TextInput.Blanks)
                : [];
        }

        var tag = text[..Math.Max(text.IndexOfAny(NameEnds), 0)];
        return tag.SequenceEqual("<gpx"u8) || (tag is [(byte)'<', ..] && tag.EndsWith(":gpx"u8));
    }

    public override void Dispose()
    {
        _xml?.Dispose();
        _text.Dispose();
        base.Dispose();
    }

    protected override bool ReadFeature()
    {
        try
        {
            return FindFeature(_xml ?? Open());
        }
        catch (Exception e) when (e is XmlException or FormatException)
        {
            throw _text.Explain(e, _xml);
        }
    }

    /// <summary>The text of the current element, which is left at its end.</summary>
    private static string? TextOf(XmlReader xml)
    {
        var (text, depth) = (new StringBuilder(), xml.Depth);
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.Read() && xml.Depth > depth;)
        {
            text.Append(xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? xml.Value : "");
        }

        return text.Length == 0 ? null : text.ToString().Trim();
    }

    private static Point PositionOf(XmlReader xml) =>
        new Point(xml.Number("lon"), xml.Number("lat")) is { X: >= -360 and <= 360, Y: >= -90 and <= 90 } point
            ? point
            : throw new FormatException("the point is not on Earth; check that lat and lon are not swapped");

    private XmlReader Open()
    {
        _xml = _text.CreateReader();
        _xml.MoveToContent();
        return _xml.LocalName == "gpx" ? _xml : throw new FormatException(
            $"this is XML of the kind {Messages.Quote(_xml.LocalName)}, not GPX; convert it to GeoJSON, for example "
                + "with ogr2ogr");
    }

    private bool FindFeature(XmlReader xml)
    {
        while (xml.NextChild(0))
        {
            if (xml.LocalName is "wpt" or "rte" or "trk")
            {
                (Name, _line) = (null, _text.LineOf(xml));
                if (xml.LocalName == "wpt")
                {
                    Shape.Points.Add(PositionOf(xml));
                }

                ReadChildren(xml);
                return true;
            }
        }

        // A second document after the first must not pass unseen.
        while (xml.Read())
        {
        }

        return false;
    }

    /// <summary>Reads what is in a waypoint, a route, a track or one of its segments.</summary>
    private void ReadChildren(XmlReader xml)
    {
        var (depth, first) = (xml.Depth, Shape.Segments.Count);
        Point? previous = null;
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.NextChild(depth);)
        {
            if (xml.LocalName is "rtept" or "trkpt")
            {
                var point = PositionOf(xml);
                if (previous is { } start)
                {
                    Shape.Segments.Add(new(start, point));
                }
                else
                {
                    Shape.Begin(PartKind.Line);
                }

                previous = point;
            }
            else if (xml.LocalName == "trkseg")
            {
                ReadChildren(xml);
            }
            else if (depth == 1 && Kept.Contains(xml.LocalName))
            {
                AddField(new(xml.LocalName, TextOf(xml)));
            }
        }

        // A lone point is a line that never moves, so that the lines after it keep their numbers.
        if (previous is { } only && Shape.Segments.Count == first)
        {
            Shape.Segments.Add(new(only, only));
        }
    }

    private void AddField(FeatureField field)
    {
        Name = field.Name == IdField ? field.Text : Name;
        if (KeepsFields)
        {
            Values.Add(field);
        }
    }
}
