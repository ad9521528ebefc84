namespace Viscount.IO.Tests;

public class ObserverReaderTests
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
        var rows = new ObserverReader(stream, Formats.For(path, null), default(PartialView), _ => { });
        Assert.Equal(
            ["Дом 0", "Дом 1"], rows.Read().Select(row => row.Fields[rows.Columns.ToList().IndexOf("name")].Text));
    }
}
