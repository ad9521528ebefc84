using static Viscount.IO.Tests.GisSamples;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class GeoPackageTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void SeveralLayersAreListedAndAnyNameCanBeChosen()
    {
        const string Odd = "old \"town\"; --";
        string path = GeoPackage(_folder, (Odd, "GEOMETRY", Houses), ("stops", "POINT", Stops));
        Execute(path, "PRAGMA journal_mode = WAL");
        byte[] before = File.ReadAllBytes(path);
        Refused($"\"{Odd}\", \"stops\"", () => SceneFile.Read(path));
        var scene = SceneFile.Read(path, new() { Layer = Odd, IdField = "name" });
        Assert.Equal(Segments(Houses), scene.Segments.ToArray());
        Assert.Equal(("Дом 1", Units.Degrees, "EPSG:4258"), (scene.ObjectName(1), scene.Units, scene.CoordinateSystem));
        Assert.Equal([new(1, 2), new(3, 4)], ObserverFile.Read(Texts.Trickle(before)));
        Assert.Equal(before, File.ReadAllBytes(path));
        Assert.Single(_folder.Names);
    }

    [Fact]
    public void AnEndlessViewIsRefused()
    {
        string path = GeoPackage(_folder, ("a", "GEOMETRY", Houses));
        Execute(path, """
            DROP TABLE a;
            CREATE VIEW a AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
                SELECT NULL AS "the geom" FROM n WHERE i < 0
            """);
        Refused("limit", () => SceneFile.Read(path));
    }

    [Fact]
    public void ASystemMayBeDefinedInTheColumnOfWkt2Alone()
    {
        string path = GeoPackage(_folder, ("a", "GEOMETRY", Houses));
        Execute(path, """
            ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063 TEXT;
            UPDATE gpkg_spatial_ref_sys
                SET organization_coordsys_id = 8900, definition_12_063 = 'GEODCRS["RGWF96",CS[ellipsoidal,2]]';
            """);
        var scene = SceneFile.Read(path);
        Assert.Equal((Units.Degrees, "EPSG:8900"), (scene.Units, scene.CoordinateSystem));
    }

    [Fact]
    public void WellKnownBinaryMayBeBigEndianAndHaveAnOpenRing()
    {
        const string Zero = "0000000000000000", One = "3FF0000000000000";
        string path = GeoPackage(_folder, ("a", "GEOMETRY", Houses[..1]));
        Execute(
            path,
            $"UPDATE a SET \"the geom\" = "
                + $"x'475000000000000700000000030000000100000003{Zero}{Zero}{One}{Zero}{One}{One}'");
        Assert.Equal([new(0, 0, 1, 0), new Segment(1, 0, 1, 1)], SceneFile.Read(path).Segments.ToArray());
    }
}
