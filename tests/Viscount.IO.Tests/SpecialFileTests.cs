using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static Viscount.IO.Tests.GisSamples;

namespace Viscount.IO.Tests;

/// <summary>Links, pipes, devices and full disks.</summary>
public sealed class SpecialFileTests : IDisposable
{
    private static readonly Scene Walls = new([new(0, 0, 4, 1), new(0, 3, 4, 4)]);

    private readonly Folder _folder = new();

    private static GridMap Map => new(MapGrid.Fit(Walls, 40), MapMeasure.Count(new Visibility(Walls)));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".csv")]
    [InlineData(".tif")]
    [InlineData(".png")]
    public async Task ANamedPipeGetsWhatAFileWouldAndStaysAPipe(string extension)
    {
        RequireUnix();
        var (pipe, file) = (_folder.PathOf($"pipe{extension}"), _folder.PathOf($"file{extension}"));
        using (var mkfifo = Process.Start("mkfifo", [pipe]))
        {
            await mkfifo.WaitForExitAsync(Cancellation);
        }

        var reading = Task.Run(() => File.ReadAllBytes(pipe), Cancellation);
        MapFile.Save(Map, pipe, cancellation: Cancellation);
        MapFile.Save(Map, file, cancellation: Cancellation);
        Assert.Equal(0, new FileInfo(pipe).Length);
        Assert.Equal(await File.ReadAllBytesAsync(file, Cancellation), await reading);
    }

    [Fact]
    public void ADeviceIsWrittenInto()
    {
        RequireUnix();
        using var file = new AtomicFile("/dev/null");
        Assert.True(file.IsPipeOrDevice);
        Assert.Equal(
            Map.Grid.CellCount, MapFile.Write(Map, file.Stream, MapFormat.GeoTiff, null, Cancellation).CellCount);
    }

    [Fact]
    public void AnEmptyFileIsLeftAsItWasUntilTheCommit()
    {
        string path = _folder.Write("empty.csv", "");
        var written = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(path, written);
        using var file = new AtomicFile(path);
        file.Stream.Write("half"u8);
        Assert.Equal(
            (false, 0, written), (file.IsPipeOrDevice, new FileInfo(path).Length, File.GetLastWriteTimeUtc(path)));
    }

    [Fact]
    public void AFullDiskIsTheCauseWhereverItStopsAGeoTiff()
    {
        using var whole = new MemoryStream();
        MapFile.Write(Map, whole, MapFormat.GeoTiff, null, Cancellation);
        for (int room = 0; room < whole.Length; room += 13)
        {
            using var disk = new SmallDisk(room);
            var error =
                Assert.Throws<IOException>(() => MapFile.Write(Map, disk, MapFormat.GeoTiff, null, Cancellation));
            Assert.Equal(SmallDisk.Full, error.Message);
        }
    }

    [Fact]
    public void AGeoPackageBehindLinksIsReadWithItsLog()
    {
        RequireUnix();
        string path = GeoPackage(_folder, ("stops", "POINT", Stops));
        using var editor = new SqliteConnection($"Data Source={path};Pooling=false");
        editor.Open();
        using var edit = new SqliteCommand("PRAGMA journal_mode = WAL; DELETE FROM stops WHERE fid = 0", editor);
        edit.ExecuteNonQuery();

        Directory.CreateDirectory(_folder.PathOf("a/b"));
        File.CreateSymbolicLink(_folder.PathOf("a/b/link.gpkg"), $"../../{Path.GetFileName(path)}");
        Directory.CreateSymbolicLink(_folder.PathOf("short"), "a/b");
        Assert.Equal([new(3, 4)], ObserverFile.Read(_folder.PathOf("a/b/link.gpkg")));
        Assert.Equal([new(3, 4)], ObserverFile.Read(_folder.PathOf("short/link.gpkg")));
    }

    [Fact]
    public void AShapefileBehindALinkIsReadWithItsOtherFiles()
    {
        RequireUnix();
        File.CreateSymbolicLink(_folder.PathOf("link.shp"), Shapefile(_folder, "houses", Houses));
        var scene = SceneFile.Read(_folder.PathOf("link.shp"), new() { IdField = "name" });
        Assert.Equal((Units.Degrees, "Дом 1"), (scene.Units, scene.ObjectName(1)));
    }

    private static void RequireUnix() => Assert.SkipWhen(OperatingSystem.IsWindows(), "These are files of Unix.");

    private sealed class SmallDisk(int room) : MemoryStream
    {
        public const string Full = "No space left on device";

        public override void Write(byte[] buffer, int offset, int count) =>
            base.Write(buffer, offset, Position + count <= room ? count : throw new IOException(Full));
    }
}
