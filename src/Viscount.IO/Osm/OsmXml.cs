using System.Globalization;
using System.Xml;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>Reads OSM XML as the API, Overpass, JOSM and Osmium write it.</summary>
internal sealed class OsmXml(TextInput input, OsmData data, XmlReader xml)
{
    private readonly List<FeatureField> _tags = [];
    private readonly List<long> _nodes = [];
    private readonly List<Point> _points = [];

    public static bool Starts(ReadOnlySpan<byte> text) =>
        text.StartsWith("<?xml"u8) || text.StartsWith("<osm"u8) || text.StartsWith("<!"u8);

    public static void Read(TextInput input, OsmData data)
    {
        using var text = new MarkupText(input);
        XmlReader? xml = null;
        try
        {
            xml = text.CreateReader();
            new OsmXml(input, data, xml).ReadDocument();
        }
        catch (Exception e) when (e is XmlException or FormatException)
        {
            throw text.Explain(e, xml);
        }
        finally
        {
            xml?.Dispose();
        }
    }

    private void ReadDocument()
    {
        xml.MoveToContent();
        if (xml.LocalName != "osm")
        {
            throw new FormatException(xml.LocalName == "osmChange"
                ? "this is a list of changes to OpenStreetMap; apply it to an extract with osmium apply-changes"
                : UnreadFormats.OfXml(xml.LocalName, input.Name)
                    ?? $"this is XML of the kind {Messages.Quote(xml.LocalName)}, not OpenStreetMap's; convert it to "
                    + "GeoJSON, for example with ogr2ogr");
        }

        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.NextChild(0);)
        {
            switch (xml.LocalName)
            {
                case "node" when !IsDeleted() && Position() is { X: not double.NaN } point:
                    data.AddNode(Id("id"), point);
                    break;
                case "way" or "relation":
                    ReadElement();
                    break;
                case "remark" when !xml.IsEmptyElement && xml.Read():
                    input.Warn(OverpassJson.Remark(xml.Value));
                    isOpen = xml.Depth > 0;
                    break;
                case "action":
                    throw new FormatException("this is a list of changes from Overpass; ask it for the data itself");
            }
        }

        // A second document after the first must not pass unseen.
        while (xml.Read())
        {
        }
    }

    private void ReadElement()
    {
        (long id, bool isWay, bool isDeleted) = (Id("id"), xml.LocalName == "way", IsDeleted());
        long version = long.TryParse(xml["version"], CultureInfo.InvariantCulture, out long given) ? given : 0;
        List<OsmElement> members = [];
        _tags.Clear();
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.NextChild(1);)
        {
            data.Charge(1);
            if (xml.LocalName == "tag" && xml["k"] is { } key)
            {
                _tags.Add(new(key, xml["v"]));
            }
            else if (xml.LocalName == "nd" && isWay)
            {
                ReadVertex();
            }
            else if (xml.LocalName == "member" && xml["type"] == "way" && OsmElement.IsOutline(xml["role"]))
            {
                members.Add(ReadMember());
            }
        }

        var element = isWay ? TakeWay(id, isInner: false) : new(id) { Members = [.. members] };
        element.Version = version;
        if (isDeleted)
        {
            data.Remove(element);
        }
        else
        {
            data.Add(element, _tags);
        }
    }

    private OsmElement ReadMember()
    {
        (long id, bool isInner) = (Id("ref"), xml["role"] == "inner");
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.NextChild(2);)
        {
            data.Charge(1);
            ReadVertex();
        }

        return TakeWay(id, isInner);
    }

    /// <summary>Overpass may give a position with the reference, or in its place, or neither.</summary>
    private void ReadVertex()
    {
        _points.Add(Position());
        if (xml["ref"] is not null)
        {
            _nodes.Add(Id("ref"));
        }
    }

    private OsmElement TakeWay(long id, bool isInner)
    {
        bool hasIds = _nodes.Count == _points.Count;
        var way = new OsmElement(id)
        {
            Nodes = hasIds ? [.. _nodes] : [],
            Points = hasIds && _points.TrueForAll(point => double.IsNaN(point.X)) ? [] : [.. _points],
            IsInner = isInner,
        };
        _nodes.Clear();
        _points.Clear();
        return way;
    }

    /// <summary>JOSM keeps what the user has deleted until it is uploaded, and marks it.</summary>
    private bool IsDeleted() => xml["action"] == "delete" || xml["visible"] == "false";

    private long Id(string attribute) =>
        long.TryParse(xml[attribute], CultureInfo.InvariantCulture, out long id)
            ? id
            : throw new FormatException(
                $"the {attribute} {Messages.Quote(xml[attribute] ?? "")} is not a whole number; correct it");

    private Point Position() =>
        xml["lon"] is null && xml["lat"] is null
            ? OsmElement.Missing
            : OsmData.Position(xml.Number("lon"), xml.Number("lat"));
}
