using System.Text;
using Viscount.Tests.Support;

namespace Viscount.IO.Tests;

public class VttTests
{
    private const string Wall = """ "line_of_sight":[[{"x":1,"y":2},{"y":4,"x":3}]] """;

    private static readonly string Crypt = Path.Combine(Shared.Root, "samples", "crypt.dd2vtt");
    private static readonly ReadOptions Vtt = new() { Format = FileFormat.Vtt };

    [Theory]
    [InlineData(Doors.AsSaved, "5", "skipped 2 items (lights: 1, open doors: 1).")]
    [InlineData(Doors.Open, "", "skipped 3 items (open doors: 2, lights: 1).")]
    [InlineData(Doors.Closed, "56", "skipped 1 item (lights: 1).")]
    public void ClosedDoorsBlockSight(Doors doors, string names, string warning)
    {
        List<string> warnings = [];
        Assert.Equal(
            $"00001234444{names}",
            string.Concat(Texts.Names(SceneFile.Read(Crypt, new() { Doors = doors, Warning = warnings.Add }))));
        Assert.EndsWith(warning, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void LightsAreObservers() => Assert.Equal([new Point(2, 3)], ObserverFile.Read(Crypt));

    [Theory]
    [InlineData("\"\"")]
    [InlineData(" \n \"a\\/b\\\"c\\\\\"")]
    [InlineData("null")]
    public void WallsAfterAnImageAreRead(string image) =>
        Assert.Equal(
            [new Segment(1, 2, 3, 4)],
            SceneFile.Read(Texts.Trickle($"{{\"image\":{image},\"portals\":null,{Wall}}}"), Vtt).Segments.ToArray());

    [Fact]
    public void AnImageIsNotHeld()
    {
        using var stream =
            new MemoryStream(Encoding.UTF8.GetBytes($"{{\"image\":\"{new string('A', 20_000_000)}\",{Wall}}}"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(1, SceneFile.Read(stream, Vtt).Segments.Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    [Theory]
    [InlineData("""{"line_of_sight":[[],[{"x":1}]]}""", "line_of_sight[1]: a point lacks")]
    [InlineData("""{"portals":[{"closed":"ajar"}]}""", "portals[0]: \"closed\" is \"ajar\"")]
    [InlineData("""{"line_of_sight":[],"image":"AAA""", "cut off")]
    [InlineData("""{"line_of_sight":[[{"x":NaN}]]}""", "column 25 is not valid JSON, which has no NaN")]
    [InlineData("""{"type":"FeatureCollection"}""", "no \"line_of_sight\"")]
    public void BadMapsAreRefusedWithTheCause(string text, string cause) =>
        Texts.Refused(cause, () => SceneFile.Read(Texts.Trickle(text), Vtt));
}
