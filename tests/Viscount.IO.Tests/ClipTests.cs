using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Viscount.IO.Tests;

public sealed class ClipTests
{
    [Fact]
    public void TheObjectsKeptAreThoseThatNetTopologySuiteSaysTouchTheBox()
    {
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            string Shape(int i)
            {
                var (x, y, size) = (random.Next(8), random.Next(8), random.Next(1, 9));
                return i % 2 == 0 ? $"LINESTRING ({x} {y}, {random.Next(9)} {9 + size})"
                    : $"POLYGON (({x} {y}, {x + size} {y}, {x} {y + size}, {x} {y}))";
            }

            string[] shapes = [.. Enumerable.Range(0, 6).Select(Shape)];
            var (west, south) = (random.Next(9), random.Next(9));
            var box = new GeometryFactory().ToGeometry(new(west, west + 1, south, south + 2));
            var scene = SceneFile.Read(
                Texts.Trickle(string.Join('\n', shapes)), new() { Clip = new(west, south, west + 1, south + 2) });
            Assert.Equal(
                Enumerable.Range(0, 6).Where(i => new WKTReader().Read(shapes[i]).Intersects(box)).Select(i => $"{i}"),
                Texts.Names(scene).Distinct());
        }
    }

    [Fact]
    public void AnObjectOfManyRowsIsKeptWhole()
    {
        const string Rows = "x1,y1,x2,y2,object\n0,0,1,0,a\n5,5,6,5,b\n9,9,9,8,a\n";
        Assert.Equal(["a", "a"], Texts.Names(SceneFile.Read(Texts.Trickle(Rows), new() { Clip = new(0, 0, 1, 1) })));
    }
}
