using System.Text;
using System.Xml.Linq;

namespace Viscount.IO.Tests;

/// <summary>What the tool does, done through the public types.</summary>
public class LibraryUseTests
{
    private static readonly Scene Corner = new([new(0, 0, 4, 0), new(4, 0.001, 4, 4)]);

    [Fact]
    public void AGapIsFoundAndSnappingClosesIt()
    {
        var options = new SceneCheckOptions { Tolerance = 0.01 };
        var gap = Assert.Single(SceneRepair.Check(Corner, options));
        Assert.Equal((SceneFindingKind.Gap, 0.001), (gap.Kind, gap.Size));
        Assert.Empty(SceneRepair.Check(SceneRepair.Snap(Corner, 0.01), options));
        Assert.Throws<MemoryLimitException>(() => SceneRepair.Check(Corner, new() { MemoryLimit = 1 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => SceneRepair.Snap(Corner, double.NaN));
    }

    [Fact]
    public void AMapAsCsvHasARowForEachCell()
    {
        var map = new GridMap(MapGrid.OfCellSize(Corner, 2, new(0, 0, 4, 2)), MapMeasure.Count(new(Corner)));
        Assert.Equal(
            "x,y,count,ratio\n1,1,2,1\n3,1,2,1\n",
            Text(stream => MapFile.Write(map, stream, MapFormat.Csv, null, TestContext.Current.CancellationToken)));
    }

    [Fact]
    public void APictureSaysHowManyOfItsTargetsAreSeen()
    {
        var (visibility, at) = (new Visibility(Corner).WithTargets(CountBy.Segments, [1]), new Point(1, 1));
        var picture = new ScenePicture(visibility) { Observers = [(at, visibility.Isovist(at))] };
        Assert.Contains(XDocument.Parse(Text(picture.WriteSvg)).Descendants(), e => e.Value == "1 of 1 segments seen");
    }

    [Fact]
    public void ObserversBringTheirViewsAndCarryTheirColumnsIntoATable()
    {
        using var input = new MemoryStream("x,y,range,name\n1,1,2,=a\n1,1,,b\n"u8.ToArray());
        using var reader = new ObserverReader(input, defaults: new PartialView { Range = 9 });
        string text = Text(stream =>
        {
            var table = TableWriter.Create(stream, FileFormat.Csv, Corner, ["count", .. reader.Columns]);
            foreach (var row in reader.Read())
            {
                table.Carried = row.Fields;
                table.Cell(new Visibility(Corner).Count(row.At, row.View!.Value));
                table.EndRow(row.At);
            }

            table.Finish();
        });
        Assert.Equal("count,name\n1,'=a\n2,b\n", text);
    }

    [Fact]
    public void AnIndexTellsWhatItHolds()
    {
        var stop = TestContext.Current.CancellationToken;
        using var stream = new MemoryStream();
        ExactPartition.Build(Corner, new() { Targets = [1] }, cancellation: stop).WriteTo(stream);
        stream.Position = 0;
        using var index = SceneFile.ReadWithIndex(stream).Index!;
        Assert.Equal(("vsp", stream.Length, CountBy.Segments), (index.Kind, index.Bytes, index.By));
        Assert.Equal([1], index.Targets);
        Assert.Equal(1, Assert.IsType<ExactPartition>(index.ReadPartition()).Count(new(1, 1)));
        Assert.Null(index.ReadEstimator(null, stop));
    }

    private static string Text(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
