using Viscount.IO.Reading;

namespace Viscount.IO.Tests;

public class ObserverRowsTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALayerOfPointsCarriesItsFields(bool isShapefile)
    {
        using var folder = new Folder();
        string path = isShapefile
            ? GisSamples.Shapefile(folder, "stops", GisSamples.Stops)
            : GisSamples.GeoPackage(folder, ("stops", "POINT", GisSamples.Stops));
        using var stream = File.OpenRead(path);
        var rows = new ObserverRows(stream, Formats.For(path, null), default(ViewValues), _ => { });
        Assert.Equal(
            ["Дом 0", "Дом 1"], rows.Read().Select(row => row.Details!.Carried[rows.Columns.IndexOf("name")].Text));
    }
}
