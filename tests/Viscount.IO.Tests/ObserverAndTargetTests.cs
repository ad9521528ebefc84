namespace Viscount.IO.Tests;

public class ObserverAndTargetTests
{
    private static readonly Scene Named =
        Scene.WithObjects(Enumerable.Repeat(new Segment(0, 0, 1, 1), 4), [0, 1, 2, 3], ["name", "a, b", "=c", "name"]);

    [Theory]
    [InlineData("1.5,2\n-3,4")]
    [InlineData("Stops\nname;Latitude;Longitude\na;2;1,5\nb;4;-3\n")]
    [InlineData("1.5 2 first\n-3 4 second\n")]
    [InlineData("geometry,id\nPOINT (1.5 2),1\n,2\nPOINT Z (-3 4 0),3\n")]
    [InlineData("MULTIPOINT ((1.5 2), (-3 4))")]
    [InlineData("""[{"type":"Point","coordinates":[1.5,2]},{"type":"MultiPoint","coordinates":[[-3,4]]}]""")]
    public void ObserversReadAlikeInEveryForm(string text) =>
        Assert.Equal([new Point(1.5, 2), new Point(-3, 4)], ObserverFile.Read(Texts.Trickle(text)));

    [Theory]
    [InlineData("1,2,3\n", "add a header")]
    [InlineData("abc,2\n1,2\n", "line 1")]
    [InlineData("LINESTRING (0 0, 1 1)", "none of its features is a point")]
    public void UnclearObserversAreRefused(string text, string expected) =>
        Texts.Refused(expected, () => ObserverFile.Read(Texts.Trickle(text)).ToList());

    [Fact]
    public void AnObserverIsYieldedBeforeAnyLaterByteIsRead()
    {
        var stream = Texts.Trickle("1,2\n3,4\n");
        Assert.Equal(new Point(1, 2), ObserverFile.Read(stream).First());
        Assert.Equal(4, stream.Position);
    }

    [Theory]
    [InlineData("3\n\n 1 \r\n3\n", CountBy.Segments, new[] { 1, 3 })]
    [InlineData("My list\nSegment\n\"1\",\n3.0\n", CountBy.Segments, new[] { 1, 3 })]
    [InlineData("observer,segment,object\n0,2,x\n", CountBy.Segments, new[] { 2 })]
    [InlineData("## seen from the gate\n1\n#\n", CountBy.Segments, new[] { 1 })]
    [InlineData("0E+00\n2.00E+00\n", CountBy.Segments, new[] { 0, 2 })]
    [InlineData("name\na, b\n", CountBy.Objects, new[] { 0, 1, 3 })]
    [InlineData("object\n\"a, b\"\n'=c\n", CountBy.Objects, new[] { 1, 2 })]
    public void TargetsAreFoundByNumberOrName(string text, CountBy by, int[] expected) =>
        Assert.Equal(expected, TargetFile.Read(Texts.Trickle(text), Named, by, null));

    [Theory]
    [InlineData("1\n4\n", CountBy.Segments, "line 2: the scene has no segment \"4\"")]
    [InlineData("1\n1.5\n", CountBy.Segments, "line 2: the scene has no segment \"1.5\"")]
    [InlineData("-1\n", CountBy.Segments, "line 1: the scene has no segment \"-1\"")]
    [InlineData("name\nCafe\u0301\n", CountBy.Objects, "accents are saved apart")]
    [InlineData("typo\nname\n", CountBy.Objects, "line 1: the scene has no object \"typo\"")]
    public void AnUnknownTargetIsNamedWithItsLine(string text, CountBy by, string expected) =>
        Texts.Refused(expected, () => TargetFile.Read(Texts.Trickle(text), Named, by, null));
}
