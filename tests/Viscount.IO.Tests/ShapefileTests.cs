using System.Text;
using Viscount.IO.Gis;
using Viscount.IO.Text;
using static Viscount.IO.Tests.GisSamples;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class ShapefileTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AShapefileReadsAlikeZippedAndInUpperCase()
    {
        ReadOptions named = new() { IdField = "NAME" };
        List<Scene> scenes = [SceneFile.Read(Shapefile(_folder, "a", Houses), named)];
        Array.ForEach(_folder.Names, name => File.Move(_folder.PathOf(name), _folder.PathOf(name.ToUpperInvariant())));
        scenes.AddRange(
            SceneFile.Read(_folder.PathOf("A.SHP"), named), SceneFile.Read(Texts.Trickle(Zip(_folder)), named));
        Assert.All(scenes, scene =>
        {
            Assert.Equal(Segments(Houses), scene.Segments.ToArray());
            Assert.Equal(
                ("Дом 1", Units.Degrees, "EPSG:4326"), (scene.ObjectName(1), scene.Units, scene.CoordinateSystem));
        });
    }

    [Fact]
    public void AShapefileNeedsItsSideFilesOnlyForNames()
    {
        string path = Shapefile(_folder, "a", Houses);
        Assert.Equal("3.5", SceneFile.Read(path, new() { IdField = "height" }).ObjectName(1));
        Array.ForEach(["a.shx", "a.dbf", "a.prj", "a.cpg"], name => File.Delete(_folder.PathOf(name)));
        Assert.Equal(Segments(Houses), SceneFile.Read(path).Segments.ToArray());
        Refused(".dbf file is missing", () => SceneFile.Read(path, new() { IdField = "name" }));
    }

    [Fact]
    public void AnArchiveHasALayerForEachShapefile()
    {
        Shapefile(_folder, "houses", Houses);
        Shapefile(_folder, "stops", Stops);
        Refused("\"houses\", \"stops\"", () => SceneFile.Read(new MemoryStream(Zip(_folder))));
        Assert.Equal(
            [new(1, 2), new(3, 4)], ObserverFile.Read(new MemoryStream(Zip(_folder)), new() { Layer = "stops" }));
    }

    [Theory]
    [InlineData("ANSI 1251", "Р”")]
    [InlineData("windows-1252", "Ð”")]
    [InlineData("88591", "Ð\u0094")]
    public void NamesAreInTheCodePageOfTheCpgFile(string page, string start)
    {
        string path = Shapefile(_folder, "a", Houses);
        _folder.Write("a.cpg", page);
        Assert.StartsWith(
            start, SceneFile.Read(path, new() { IdField = "name" }).ObjectName(0), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0x6A, 737, "Σπίτι")]
    [InlineData(0x0A, 850, "Tür")]
    [InlineData(0x88, 857, "Köşk")]
    [InlineData(0xC9, 1251, "Дом")]
    public void WithoutACpgFileTheLanguageDriverNamesTheCodePage(byte driver, int page, string name) =>
        Assert.Equal(
            name, NameOf(CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(name), null, driver: driver));

    [Theory]
    [InlineData("latin1", "Tür")]
    [InlineData("US-ASCII", "Door")]
    public void TheCommonestCodePagesAreKnownByName(string page, string name) =>
        Assert.Equal(name, NameOf(Encoding.Latin1.GetBytes(name), page));

    [Fact]
    public void ACharacterCutByTheFieldsWidthIsDropped() =>
        Assert.Equal("До", NameOf("Дом"u8[..^1].ToArray(), "UTF-8"));

    [Theory]
    [InlineData('D', "00000000", "")]
    [InlineData('D', "20240131", "20240131")]
    [InlineData('L', "?", "")]
    [InlineData('N', "****", "")]
    [InlineData('N', " 100.500", "100.5")]
    [InlineData('C', "00000000", "00000000")]
    public void OnlyANullIsEmpty(char type, string stored, string value) =>
        Assert.Equal(value, NameOf(Encoding.ASCII.GetBytes(stored), null, type));

    /// <summary>Reads a table of one row and one field, which must give no warning.</summary>
    private static string NameOf(byte[] stored, string? codePage, char type = 'C', byte driver = 0)
    {
        byte[] header = new byte[65];
        (header[0], header[4], header[8], header[10], header[29]) = (3, 1, 65, (byte)(1 + stored.Length), driver);
        (header[32], header[43], header[48], header[64]) = ((byte)'n', (byte)type, (byte)stored.Length, (byte)'\r');
        var table = new DbfTable(
            new MemoryStream([.. header, (byte)' ', .. stored]), codePage, new Source(new() { Warning = Assert.Fail }));
        table.Next();
        return table.Value(0);
    }
}
