using System.Text;
using static Viscount.IO.Tests.GisSamples;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class UnpackingTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void GzipIsReadWholeOrRefused()
    {
        byte[] first = Gzip(Encoding.Unicode.GetBytes($"{Houses[0]}\n"));
        byte[] both = [.. first, .. Gzip(Encoding.Unicode.GetBytes(Houses[1]))];
        Assert.Equal(Segments(Houses), SceneFile.Read(Texts.Trickle(both)).Segments.ToArray());
        Assert.All(
            Enumerable.Range(2, both.Length - 2).Where(length => length != first.Length),
            length => Refused("cut off", () => SceneFile.Read(new MemoryStream(both[..length]))));
    }

    [Fact]
    public void UnpackingStopsAtItsLimit()
    {
        byte[] blanks = Gzip(Encoding.ASCII.GetBytes(new string(' ', 1_000_000)));
        Refused(
            "200 times",
            () => SceneFile.Read(
                new MemoryStream([.. Enumerable.Repeat(blanks, 1000).SelectMany(member => member)]),
                new() { Format = FileFormat.GeoJson }));
        File.WriteAllBytes(_folder.PathOf("a.shp"), new byte[100_000_000]);
        Refused("200 times", () => SceneFile.Read(new MemoryStream(Zip(_folder))));
    }
}
