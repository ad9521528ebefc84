using Google.Protobuf;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>Reads one PrimitiveBlock. The numbers of the fields are those of osmformat.proto.</summary>
internal sealed class PbfBlock(Source source, OsmData data)
{
    private const int Node = 1, DenseNodes = 2, Way = 3, Relation = 4;

    // All four kinds of element keep their columns under the same numbers.
    private const int Ids = 1, Keys = 2, Values = 3, First = 8, Second = 9, Third = 10;

    private readonly List<long>[] _columns = [.. Enumerable.Range(0, Third + 1).Select(_ => new List<long>())];
    private readonly List<ByteString> _strings = [];
    private readonly Dictionary<long, string> _decoded = [];
    private readonly List<FeatureField> _tags = [];
    private long _granularity = 100;
    private long _latOffset;
    private long _lonOffset;

    public void Read(byte[] block)
    {
        // The scale of the coordinates comes after the groups of elements that need it.
        ReadSettings(block);
        using var message = new PbfMessage(block);
        while (message.Next(block.Length) is > 0 and int field)
        {
            if (field != 2)
            {
                message.Skip();
                continue;
            }

            for (long end = message.Enter(); message.Next(end) is > 0 and int kind;)
            {
                switch (kind)
                {
                    case Node or DenseNodes: ReadNodes(message, kind); break;
                    case Way: ReadWay(message); break;
                    case Relation: ReadRelation(message); break;
                    default: message.Skip(); break;
                }
            }
        }
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }

    private void ReadSettings(byte[] block)
    {
        using var message = new PbfMessage(block);
        while (message.Next(block.Length) is > 0 and int field)
        {
            switch (field)
            {
                case 1:
                    for (long end = message.Enter(); message.Next(end) > 0;)
                    {
                        _strings.Add(message.Bytes());
                    }

                    break;
                case 17: _granularity = message.Number(); break;
                case 19: _latOffset = message.Number(); break;
                case 20: _lonOffset = message.Number(); break;
                default: message.Skip(); break;
            }
        }

        Require(_granularity > 0);
    }

    private void ReadColumns(PbfMessage message, int kind)
    {
        Array.ForEach(_columns, column => column.Clear());
        bool isNode = kind is Node or DenseNodes;
        for (long end = message.Enter(); message.Next(end) is > 0 and int field;)
        {
            if (field is Ids or First or Second || (!isNode && field is Keys or Values or Third))
            {
                message.Numbers(_columns[field]);
            }
            else
            {
                message.Skip();
            }
        }
    }

    /// <summary>Decodes a column that holds each number's difference from the one before.</summary>
    private List<long> Sums(int field)
    {
        var column = _columns[field];
        long sum = 0;
        for (int i = 0; i < column.Count; i++)
        {
            column[i] = sum += PbfMessage.Signed(column[i]);
        }

        return column;
    }

    private void ReadNodes(PbfMessage message, int kind)
    {
        ReadColumns(message, kind);
        var (ids, lats, lons) = (Sums(Ids), Sums(First), Sums(Second));
        Require(lats.Count == ids.Count && lons.Count == ids.Count);
        for (int i = 0; i < ids.Count; i++)
        {
            data.AddNode(ids[i], OsmData.Position(Degrees(lons[i], _lonOffset), Degrees(lats[i], _latOffset)));
        }
    }

    private void ReadWay(PbfMessage message)
    {
        long id = ReadTagged(message, Way);
        var (nodes, lats, lons) = (Sums(First), Sums(Second), Sums(Third));
        Require(lats.Count == lons.Count && (lats.Count == 0 || lats.Count == nodes.Count));
        data.Charge(nodes.Count + lats.Count);
        Point[] points = lats.Count == 0 ? [] : new Point[lats.Count];
        for (int i = 0; i < points.Length; i++)
        {
            // Osmium writes an impossible position for a node that it does not have.
            double lon = Degrees(lons[i], _lonOffset), lat = Degrees(lats[i], _latOffset);
            points[i] = Math.Abs(lat) > 90 ? OsmElement.Missing : OsmData.Position(lon, lat);
        }

        data.Add(new(id) { Nodes = [.. nodes], Points = points }, _tags);
    }

    private void ReadRelation(PbfMessage message)
    {
        const int WayMember = 1;
        long id = ReadTagged(message, Relation);
        var (roles, ids, types) = (_columns[First], Sums(Second), _columns[Third]);
        Require(roles.Count == ids.Count && types.Count == ids.Count);
        var members = Enumerable.Range(0, ids.Count)
            .Where(i => types[i] == WayMember && OsmElement.IsOutline(Text(roles[i])))
            .Select(i => new OsmElement(ids[i]) { IsInner = Text(roles[i]) == "inner" });
        data.Add(new(id) { Members = [.. members] }, _tags);
    }

    /// <summary>Reads the columns and the tags of a way or a relation, and returns its id.</summary>
    private long ReadTagged(PbfMessage message, int kind)
    {
        ReadColumns(message, kind);
        var (keys, values) = (_columns[Keys], _columns[Values]);
        Require(_columns[Ids].Count == 1 && keys.Count == values.Count);
        data.Charge(keys.Count);
        _tags.Clear();
        for (int i = 0; i < keys.Count; i++)
        {
            _tags.Add(new(Text(keys[i]), Text(values[i])));
        }

        return _columns[Ids][0];
    }

    private string Text(long index)
    {
        Require(index >= 0 && index < _strings.Count);
        return _decoded.TryGetValue(index, out string? text)
            ? text
            : _decoded[index] = source.Decode(_strings[(int)index].Span);
    }

    /// <summary>One division of whole nanodegrees, which gives the double nearest to the decimal.</summary>
    private double Degrees(long steps, long offset) => checked(offset + (_granularity * steps)) / 1e9;
}
