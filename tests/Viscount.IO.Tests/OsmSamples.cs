using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Google.Protobuf;

namespace Viscount.IO.Tests;

/// <summary>One town in OpenStreetMap's encodings: a block with a courtyard, a hut and a path.</summary>
internal static class OsmSamples
{
    public const string Nodes = """
        <node id="1" lat="47" lon="8"/><node id="2" lat="47" lon="8.9"/><node id="3" lat="47.9" lon="8.9"/>
        <node id="4" lat="47.1" lon="8.5"/><node id="5" lat="47.1" lon="8.6"/><node id="6" lat="47.2" lon="8.6"/>
        <node id="7" lat="-1" lon="-2"><tag k="building" v="yes"/></node>
        <node id="8" lat="-1" lon="-2.1"/><node id="9" lat="-1.1234567" lon="-2.1"/>
        """;

    public const string Ways = """
        <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way>
        <way id="2"><nd ref="1"/><nd ref="3"/><tag k="highway" v="path"/></way>
        <way id="3"><nd ref="4"/><nd ref="5"/><nd ref="6"/><nd ref="4"/></way>
        <way id="4"><nd ref="7"/><nd ref="8"/><nd ref="9"/><nd ref="7"/>
        <tag k="building" v="hut"/><tag k="name" v="Hütte"/></way>
        """;

    public const string Relations = """
        <relation id="1"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role=""/>
        <member type="way" ref="3" role="inner"/><member type="node" ref="4" role=""/>
        <tag k="type" v="multipolygon"/><tag k="building" v="yes"/></relation>
        """;

    public const string Xml =
        $"<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n{Nodes}\n{Ways}\n{Relations}\n</osm>\n";

    public const string Json = """
        {"version":0.6,"osm3s":{"copyright":"c"},"elements":[
        {"type":"way","id":4,"nodes":[7,8,9,7],"tags":{"building":"hut","name":"Hütte"}},
        {"type":"relation","id":1,"tags":{"type":"multipolygon","building":"yes"},"members":[
        {"type":"way","ref":1,"role":"outer",
        "geometry":[{"lat":47,"lon":8},{"lat":47,"lon":8.9},{"lat":47.9,"lon":8.9}]},
        {"type":"way","ref":2,"role":"","geometry":[{"lat":47,"lon":8},{"lat":47.9,"lon":8.9}]},
        {"type":"way","ref":3,"role":"inner"},{"type":"node","ref":4,"role":"","lat":47.1,"lon":8.5}]},
        {"type":"way","id":3,"nodes":[4,5,6,4]},{"type":"way","id":4,"nodes":[7,8,9,7]},
        {"type":"node","id":9,"lat":-1.1234567,"lon":-2.1},{"type":"node","id":8,"lat":-1,"lon":-2.1},
        {"type":"node","id":7,"lat":-1,"lon":-2},{"type":"node","id":4,"lat":47.1,"lon":8.5},
        {"type":"node","id":5,"lat":47.1,"lon":8.6},{"type":"node","id":6,"lat":47.2,"lon":8.6}]}
        """;

    public const string Esri = """
        {"geometryType":"esriGeometryPolygon","spatialReference":{"wkid":102100,"latestWkid":3857},
        "fields":[{"name":"name","type":"esriFieldTypeString"}],"features":[
        {"attributes":{"name":"a"},"geometry":{"hasZ":true,"rings":[[[0,0,5],[0,1,5],[1,1,5],[0,0,5]]]}},
        {"attributes":{"name":"b"}},{"geometry":{"paths":[[[2,0],[2,1]],[[3,0],[3,1]]]},"attributes":{"name":"c"}}],
        "exceededTransferLimit":true}
        """;

    public static readonly string[] Buildings =
    [
        "MULTILINESTRING ((8 47, 8.9 47, 8.9 47.9), (8 47, 8.9 47.9), (8.5 47.1, 8.6 47.1, 8.6 47.2, 8.5 47.1))",
        "LINESTRING (-2 -1, -2.1 -1, -2.1 -1.1234567, -2 -1)",
    ];

    private static readonly string[] Strings =
        ["", "building", "hut", "name", "Hütte", "type", "multipolygon", "yes", "outer", "inner"];

    /// <summary>The town with dense and plain nodes, positions on a way, and a scale and offsets of its own.</summary>
    public static byte[] Pbf(bool packed)
    {
        static long[] Steps(double offset, params double[] degrees) =>
            [.. degrees.Select(value => (long)Math.Round((value - offset) * 1e8))];
        static byte[] Lats(int field, params double[] degrees) => Deltas(field, Steps(40, degrees));
        static byte[] Lons(int field, params double[] degrees) => Deltas(field, Steps(-3, degrees));
        byte[] block =
        [
            .. Field(1, [.. Strings.Select(text => Text(1, text))]),
            .. Field(2, Field(
                2, Deltas(1, 1, 2, 3, 8, 9), Lats(8, 47, 47, 47.9, -1, -1.1234567), Lons(9, 8, 8.9, 8.9, -2.1, -2.1))),
            .. Field(2, Field(1, Number(1, 14), Number(8, 8_199_999_999), Number(9, 200_000_000))),
            .. Field(
                2,
                Field(3, Number(1, 1), Deltas(8, 1, 2, 3)),
                Field(3, Number(1, 2), Number(8, 2), Number(8, 4)),
                Field(
                    3,
                    Number(1, 3),
                    Deltas(8, 4, 5, 6, 4),
                    Lats(9, 47.1, 47.1, 47.2, 47.1),
                    Lons(10, 8.5, 8.6, 8.6, 8.5)),
                Field(3, Number(1, 4), Field(2, [1, 3]), Field(3, [2, 4]), Deltas(8, 7, 8, 9, 7))),
            .. Field(2, Field(
                4, Number(1, 1), Field(2, [5, 1]), Field(3, [6, 7]), Field(8, [8, 0, 9, 0]), Deltas(9, 1, 2, 3, 4),
                Field(10, [1, 1, 1, 0]))),
            .. Number(17, 10), .. Number(19, 40_000_000_000), .. Number(20, -3_000_000_000),
        ];
        return [.. Header("DenseNodes"), .. Block("OSMData", packed ? Zlib(block) : Field(1, block))];
    }

    public static byte[] Header(string feature) =>
        Block("OSMHeader", Field(1, Text(4, "OsmSchema-V0.6"), Text(4, feature)));

    public static byte[] Block(string type, byte[] blob)
    {
        byte[] header = [.. Text(1, type), .. Number(3, blob.Length)], length = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(length, header.Length);
        return [.. length, .. header, .. blob];
    }

    public static byte[] Zlib(byte[] block)
    {
        using var bytes = new MemoryStream();
        using (var zlib = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            zlib.Write(block);
        }

        return [.. Number(2, block.Length), .. Field(3, bytes.ToArray())];
    }

    public static byte[] Field(int field, byte[] content) =>
        [.. Varint((field << 3) | 2), .. Varint(content.Length), .. content];

    private static byte[] Field(int field, params byte[][] parts) =>
        Field(field, parts.SelectMany(part => part).ToArray());

    private static byte[] Text(int field, string text) => Field(field, Encoding.UTF8.GetBytes(text));

    private static byte[] Number(int field, long value) => [.. Varint(field << 3), .. Varint(value)];

    private static byte[] Deltas(int field, params long[] values) => Field(field, Written(output =>
    {
        for (int i = 0; i < values.Length; i++)
        {
            output.WriteSInt64(values[i] - (i == 0 ? 0 : values[i - 1]));
        }
    }));

    private static byte[] Varint(long value) => Written(output => output.WriteInt64(value));

    private static byte[] Written(Action<CodedOutputStream> write)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, leaveOpen: true))
        {
            write(output);
        }

        return bytes.ToArray();
    }
}
