using NetTopologySuite.Geometries;
using Viscount.Geometry;

namespace Viscount.Tests.Geometry;

public class StarShapeTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0.7, 3_000_000)]
    public void AnIsovistThatIsProvedSimpleIsValid(double step, double offset)
    {
        var random = new Random(1);
        Point OnGrid(int parts) =>
            new(offset + (step * random.Next(7 * parts) / parts), offset + (step * random.Next(7 * parts) / parts));
        View[] views = [default, new() { Bearing = 45, Fov = 90 }, new() { Bearing = 90, Fov = 270, Range = 4 * step }];
        int proved = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            Segment[] walls =
                [.. Enumerable.Range(0, 1 + random.Next(12)).Select(_ => new Segment(OnGrid(1), OnGrid(1)))];
            var visibility = new Visibility(new Scene(walls));
            for (int i = 0; i < 18; i++)
            {
                var observer = OnGrid(1 + (i / 3));
                proved += Check([.. visibility.Isovist(observer, views[i % 3]).Outline], observer);
            }
        }

        Assert.InRange(proved, 150 * 18 / 2, 150 * 18);
    }

    [Fact]
    public void AnyRingThatIsProvedSimpleIsValid()
    {
        // The corners mostly go on round the observer, but also turn back, make further laps, or lie on it.
        var random = new Random(1);
        int proved = 0;
        for (int trial = 0; trial < 200_000; trial++)
        {
            var ring = new Point[3 + random.Next(8)];
            double angle = random.Next(7), stride = (8.0 + random.Next(16)) / ring.Length;
            for (int i = 0; i < ring.Length; i++)
            {
                angle += stride * (random.Next(4) == 0 ? -0.4 : 1) * random.NextDouble();
                int radius = i == 1 && trial % 2 == 0 ? 0 : random.Next(1, 8);
                ring[i] = new(Math.Round(radius * Math.Cos(angle)), Math.Round(radius * Math.Sin(angle)));
            }

            proved += Check(ring, default);
        }

        Assert.InRange(proved, 10_000, 190_000);
    }

    /// <summary>1 if the ring is proved simple, and otherwise 0.</summary>
    private static int Check(Point[] ring, Point observer)
    {
        if (!StarShape.IsProvablySimple(ring, observer))
        {
            return 0;
        }

        var shell = new LinearRing([.. ring.Append(ring[0]).Select(p => new Coordinate(p.X, p.Y))]);
        if (!new Polygon(shell).IsValid || !shell.IsCCW)
        {
            Assert.Fail($"{shell} from {observer}");
        }

        return 1;
    }
}
