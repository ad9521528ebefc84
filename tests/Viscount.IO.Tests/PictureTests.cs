using System.Globalization;
using System.Xml.Linq;
using Hjg.Pngcs;
using Viscount.IO.Pictures;

namespace Viscount.IO.Tests;

public sealed class PictureTests
{
    private static readonly Visibility Wall = new(new Scene([new(0, 0, 10, 0), new(0, 5, 10, 5)]));

    [Fact]
    public void APolygonPaintsEachPixelByTheShareThatItCoversAndLeavesItsHoles()
    {
        var pixels = Painted(canvas => canvas.Polygon([Box(-50, 0, 7.5, 50), Box(2, 2, 4, 4)], new(Fill: 0)));
        Assert.Equal([0, 0, 0xFA, 0xFA, 0, 0, 0, 0x7D, 0xFA, 0xFA], pixels[3].Select(pixel => pixel >> 16));
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0x7D, 0xFA, 0xFA], pixels[9].Select(pixel => pixel >> 16));
    }

    [Fact]
    public void TheInkOfATriangleIsItsArea()
    {
        var pixels = Painted(canvas => canvas.Polygon([[new(1.3, 0.7), new(9.3, 2.7), new(3.3, 8.7)]], new(Fill: 0)));
        Assert.Equal(30, pixels.SelectMany(row => row).Sum(pixel => 1 - ((pixel >> 16) / 250.0)), 0.1);
    }

    [Fact]
    public void ThePngHasTheSizeOfTheSvgAndItsObserverInTheSamePlace()
    {
        var picture = new ScenePicture(Wall) { Sightings = [(new(2, 1), [0])] };
        var (svg, png) = (Svg(picture), Pixels(picture.WritePng));
        static int Number(XElement element, string name) =>
            (int)double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);
        var dot = svg.Descendants().Single(element => element.Name.LocalName == "circle");
        Assert.Equal((Number(svg, "width"), Number(svg, "height")), (png[0].Length, png.Length));
        Assert.Equal(Page.Ink, png[Number(dot, "cy")][Number(dot, "cx")]);
    }

    [Theory]
    [InlineData("Café du Marché, Łódź & Ærø (№ 3)", true)]
    [InlineData("Cafe\u0301 🚪", true)]
    [InlineData("東京駅", false)]
    [InlineData("Exit Б", false)]
    [InlineData("🚪", false)]
    public void APngShowsANameIfItHasItsLetters(string name, bool expected) =>
        Assert.Equal(expected, ScenePicture.PngCanShow(name));

    [Fact]
    public void EveryCharacterIsDrawnAndAsciiHasNoBoxes()
    {
        Assert.All(Enumerable.Range('!', 94), c => Assert.True(Lettering.HasLettersOf($"{(char)c}")));
        Assert.All(
            Enumerable.Range(0xA1, 0x250 - 0xA1), c => Assert.NotEmpty(Lettering.Strokes($"{(char)c}", default, 10)));
    }

    [Fact]
    public void APngShowsTheNumberOfAnObserverWhoseNameItLacks()
    {
        int[][] Named(string name) =>
            Pixels(new ScenePicture(Wall) { Sightings = [(new(2, 1), [0])], Names = [name] }.WritePng);
        Assert.True(Named("#0").Zip(Named("東京")).All(rows => rows.First.SequenceEqual(rows.Second)));
        Assert.False(Named("#0").Zip(Named("Tokyo")).All(rows => rows.First.SequenceEqual(rows.Second)));
    }

    [Fact]
    public void ADenseTrackMakesNoMoreStepsThanPixels()
    {
        var track = Enumerable.Range(0, 20_000).Select(i => new Point(i / 2000.0, 1));
        var route = Wall.Route(track, TestContext.Current.CancellationToken);
        var steps = Svg(new(Wall) { Routes = [route] }).Descendants().Attributes("d").Sum(d => d.Value.Count('L'));
        Assert.InRange(steps, 2 * 1000, (2 * 1100) + 300);
    }

    [Fact]
    public void PartsThatDoNotGoTogetherAreRefusedBeforeAnythingIsWritten()
    {
        using var stream = new MemoryStream();
        var cover = Cover.Find(Wall, [new(1, 1)], cancellation: TestContext.Current.CancellationToken);
        var both = new ScenePicture(Wall) { Exposure = new(Wall), Cover = cover };
        var foreign = new ScenePicture(Wall) { Exposure = new(new(new Scene([]))) };
        Assert.Throws<InvalidOperationException>(() => both.WriteSvg(stream));
        Assert.Throws<InvalidOperationException>(() => foreign.WritePng(stream));
        Assert.Equal(0, stream.Length);
    }

    private static Point[] Box(double left, double top, double right, double bottom) =>
        [new(left, top), new(right, top), new(right, bottom), new(left, bottom)];

    private static XElement Svg(ScenePicture picture)
    {
        using var stream = new MemoryStream();
        picture.WriteSvg(stream);
        stream.Position = 0;
        return XElement.Load(stream);
    }

    private static int[][] Painted(Action<ICanvas> draw) => Pixels(stream =>
    {
        var canvas = new PngCanvas(stream, 10, 10);
        draw(canvas);
        canvas.Finish();
    });

    private static int[][] Pixels(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        stream.Position = 0;
        var png = new PngReader(stream);
        int[] Row(int row) =>
            [.. png.ReadRowByte(row).ScanlineB.Chunk(3).Select(c => (c[0] << 16) | (c[1] << 8) | c[2])];
        return [.. Enumerable.Range(0, png.ImgInfo.Rows).Select(Row)];
    }
}
