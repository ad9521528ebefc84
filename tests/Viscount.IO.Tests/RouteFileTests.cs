using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public class RouteFileTests
{
    public const string Gpx = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!-- <osm> is not the root -->
        <gpx version="1.1" creator="test" xmlns="http://www.topografix.com/GPX/1/1">
          <metadata><name>all</name></metadata>
          <wpt lat="2" lon="1"><name><![CDATA[A & B]]></name><link href="a"><type>image</type></link></wpt>
          <rte><name>plan</name><rtept lat="0" lon="0"><name>start</name></rtept><rtept lat="0" lon="1"/></rte>
          <trk>
            <name>walk</name>
            <extensions><trkpt lat="9" lon="9"/></extensions>
            <trkseg><trkpt lat="1" lon="1"/><trkpt lat="1" lon="2"><ele>3</ele></trkpt></trkseg>
            <trkseg/>
            <trkseg><trkpt lat="1" lon="2"/><trkpt lat="3" lon="2"/></trkseg>
            <trkseg><trkpt lat="5" lon="4"/></trkseg>
          </trk>
        </gpx>
        """;

    [Theory]
    [InlineData(Gpx, "0 0,1 0|1 1,2 1|2 1,2 3|4 5,4 5")]
    [InlineData("<g:gpx xmlns:g='a'><g:wpt lat='2' lon='1'/><g:wpt lat='4' lon='3'/></g:gpx>", "1 2,3 4")]
    [InlineData("<gpx/>", "")]
    [InlineData("MULTILINESTRING ((0 0, 1 0), (1 0, 1 1))\nPOINT (7 7)", "0 0,1 0|1 0,1 1")]
    [InlineData("COMPOUNDCURVE ((0 0, 1 0), (1 0, 1 1))", "0 0,1 0,1 1")]
    [InlineData("""{"type":"MultiLineString","coordinates":[[[0,0],[1,0]],[[1,0],[1,1]]]}""", "0 0,1 0|1 0,1 1")]
    [InlineData("POLYGON ((0 0, 1 0, 1 1, 0 0))", "0 0,1 0,1 1,0 0")]
    [InlineData("time;lat;lon;track\n1;2;1;90\n2;2;1;91\n3;4,5;3;92", "1 2,1 2,3 4.5")]
    [InlineData("x,y,Trip_ID\n0,0,a\n1,0,a\n5,5,b\n6,5,b", "0 0,1 0|5 5,6 5")]
    [InlineData("x1,y1,x2,y2\n0,0,1,0\n1,0,1,1\n5,5,6,6", "0 0,1 0,1 1|5 5,6 6")]
    public void LinesAreRoutesAndSoArePointsInOrder(string file, string expected) => Assert.Equal(
        expected,
        string.Join('|', RouteFile.Read(Trickle(file)).Select(
            path => string.Join(',', path.Select(p => FormattableString.Invariant($"{p.X} {p.Y}"))))));

    [Theory]
    [InlineData("<gpx>\n<wpt lat='139' lon='35'/></gpx>", "line 2: the point is not on Earth")]
    [InlineData("<gpx><trk><trkseg>\n\n<trkpt lat='x' lon='35'/>", "line 3: the lat")]
    [InlineData("<gpx><trk><trkseg><trkpt lat='1' lon='2'/>", "cut off")]
    [InlineData("<gpx/><gpx/>", "damaged")]
    public void AFaultInGpxIsNamedWithItsLine(string file, string reason) =>
        Refused(reason, () => RouteFile.Read(Trickle(file)));

    [Fact]
    public void WaypointsAreObserversWithTheirNames()
    {
        using var reader = new ObserverReader(Trickle(Gpx));
        var row = Assert.Single(reader.Read());
        Assert.Equal(new Point(1, 2), row.At);
        Assert.Equal([new("name", "A & B")], row.Fields);
    }

    [Fact]
    public void GpxIsTransformedToTheScenesSystem()
    {
        var scene = Scene("SRID=32632;LINESTRING (500000 0, 500010 10)");
        var path = RouteFile.Read(
            Trickle("<gpx><rte><rtept lat='0' lon='9'/><rtept lat='0.001' lon='9'/></rte></gpx>"),
            new() { Scene = scene })[0];
        Assert.Equal(500_000, path[0].X, 1e-3);
        Assert.Equal(110.53, path[1].Y, 0.01);
    }

    [Fact]
    public void StationsOnAGridAreExactAndIncludeAnEndThatAStepFallsOn()
    {
        Assert.Equal(
            Enumerable.Range(0, 50).Select(i => new Station(new(i, 0), i, 90)),
            Station.Along([new(0, 0), new(0, 0), new(49, 0)], 1));
        Assert.Equal([0, 0.1, 0.2, 0.3], Station.Along([new(0, 0), new(0, 0.3)], 0.1).Select(s => s.Distance));
        Assert.Equal([new(new(1, 2), 0, 0)], Station.Along([new(1, 2), new(1, 2)], 1));
        Assert.Empty(Station.Along([], 1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(1e-300)]
    public void AnAbsurdStepIsRefusedAtTheCall(double step) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Station.Along([new(0, 0), new(1, 0)], step));
}
