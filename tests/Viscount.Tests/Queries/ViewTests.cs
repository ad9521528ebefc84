using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class ViewTests
{
    private static readonly Scene Room =
        new([new(0, 0, 10, 0), new(10, 0, 10, 10), new(10, 10, 0, 10), new(0, 10, 0, 0), new(4, 6, 6, 6)]);

    [Theory]
    [InlineData(Rule.Stretch)]
    [InlineData(Rule.Point)]
    public void RangesAndConesAgreeWithTheOracle(Rule rule)
    {
        foreach (var test in Degenerate.Cases(700))
        {
            var random = new SplitMix((ulong)test.Seed);
            var scene = test.Scene.WithUnits(test.Seed % 24 == 2 ? Units.Degrees : Units.Planar);
            Visibility With(Engine engine) => new(scene, new() { Engine = engine, Rule = rule });
            Visibility brute = With(Engine.Brute), expansion = With(Engine.Expansion), sweep = With(Engine.Sweep);
            var views = Array.ConvertAll(test.Observers, p => test.DrawView(p, scene.Units, ref random));
            int[] counts = With(Engine.Auto)
                .CountWithin(test.Observers, views, new() { Threads = 1 }, TestContext.Current.CancellationToken);
            foreach (var (i, p) in test.Observers.Index())
            {
                int[] expected = brute.Visible(p, views[i]);
                test.Check(p, expected, expansion.Visible(p, views[i]));
                test.Check(p, expected, sweep.Visible(p, views[i]));
                test.Check(p, expected, expansion.Isovist(p, views[i]).Targets);
                Assert.Equal(expected.Length, counts[i]);
            }
        }
    }

    [Fact]
    public void AnObserverOnTheRoundedCrossingOfTwoWallsSeesOneOverHalfATurn()
    {
        var isovist = new Visibility(new Scene([new(0, 0, 1, 1), new(0, 1, 2, 0)])).Isovist(new(2 / 3.0, 2 / 3.0));
        Assert.Equal([1], isovist.Targets);
        Assert.Equal(180, isovist.Degrees[0], 1e-9);
    }

    [Fact]
    public void LinesOfSightAndFirstHitsAgreeWithTheOracle()
    {
        foreach (var test in Degenerate.Cases(400))
        {
            var visibility = new Visibility(test.Scene);
            foreach (var (p, q) in test.Observers.Zip(test.Observers.Skip(1))
                .Concat(test.Observers.Zip(test.Segments.Select(s => s.A)))
                .Where(pair => pair.First != pair.Second))
            {
                Assert.True(
                    IsClear(test.Segments, p, q) == visibility.HasLineOfSight(p, q),
                    $"Seed {test.Seed} from {p} to {q}");
            }

            foreach (var p in test.Observers)
            {
                int[] touched = new Visibility(test.Scene, new() { Engine = Engine.Brute, Rule = Rule.Point }).Visible(
                    p, new() { Bearing = 45, Fov = 1e-300 });
                int[] standsOn = new Visibility(test.Scene, new() { Engine = Engine.Brute, Rule = Rule.Point }).Visible(
                    p, new() { Range = double.Epsilon });
                var hit = visibility.FirstHit(p, new(1, 1));
                Assert.True(
                    hit is null ? !touched.Except(standsOn).Any() : touched.Contains(hit.Value.Segment),
                    $"Seed {test.Seed} from {p}");
            }
        }
    }

    [Fact]
    public void AFirstHitNamesItsPointAndSegment() =>
        Assert.Equal(
            new Hit?[] { new Hit(new(5.5, 6), 4), new Hit(new(10, 10), 1), null },
            [
                new Visibility(Room).FirstHit(new(5, 2), new(1, 8)),
                new Visibility(Room).FirstHit(new(9, 9), new(2, 2)),
                new Visibility(Room).FirstHit(new(5, 0), new(0, -1)),
            ]);

    [Fact]
    public void AnIsovistBehindAScreenHasTheAreaWorkedOutOnPaper()
    {
        // The screen is 2 wide and 4 away; its shadow is a trapezium 4 deep and 4 wide at the far wall.
        var isovist = new Visibility(Room).Isovist(new(5, 2));
        Assert.Equal(100 - 12, isovist.Area, 1e-12);
        Assert.Equal(40 - 4 + 2 + (2 * Math.Sqrt(17)), isovist.Perimeter, 1e-12);
        Assert.Equal(360, isovist.Degrees.Sum(), 1e-10);
        Assert.Equal(double.RadiansToDegrees(2 * Math.Atan(0.25)), isovist.Degrees[4], 1e-10);
        Assert.Equal((8, false), (isovist.Outline.Count, isovist.IsCut));
    }

    [Theory]
    [InlineData(0, 90, Math.PI)]
    [InlineData(0, 270, (Math.PI * 8 / 3) + 1.7320508075688772 - 1)]
    [InlineData(180, 360, (Math.PI * 4) - ((2 * Math.PI / 3 * 2) - 1.7320508075688772))]
    public void ARangeCutsAnIsovistToArcs(double bearing, double fov, double area)
    {
        // A circle of radius 2, less the cap that the wall at distance 1 cuts off.
        var isovist = new Visibility(Room).Isovist(new(5, 1), new() { Range = 2, Bearing = bearing, Fov = fov });
        Assert.Equal(area, isovist.Area, 1e-12);
        Assert.Equal(area, Shoelace(isovist), 1e-3);
        Assert.True(isovist.IsCut);
    }

    [Fact]
    public void AnUnboundedViewIsCutAtTheBoundsOfTheSceneAndTheObserver()
    {
        var isovist = new Visibility(new Scene([new(0, 4, 4, 4), new(0, 8, 1, 8)])).Isovist(new(2, 0));
        Assert.Equal((16, true), (Math.Round(isovist.Area, 9), isovist.IsCut));
    }

    [Fact]
    public void InDegreesRangesAreMetresAndBearingsAreTrue()
    {
        // At 60° north a thousandth of a degree is 55.8 m east and 111.4 m north, so this wall's near end bears 26.6°.
        var visibility = new Visibility(new Scene([new(10.001, 60.001, 10.002, 60.001)]).WithUnits(Units.Degrees));
        int Count(double range, double fov) => visibility.Count(new(10, 60), new() { Range = range, Fov = fov });
        Assert.Equal([0, 1, 0, 1], [Count(124.5, 360), Count(124.7, 360), Count(999, 53), Count(999, 53.4)]);
    }

    [Fact]
    public void IsovistsBuildNothingForTheEngine()
    {
        Visibility painter = new(Room, new() { Engine = Engine.Painter });
        Visibility expansion = new(Room, new() { Engine = Engine.Expansion });
        Assert.All(
            [painter, expansion],
            visibility =>
                visibility.IsovistAll([new(5, 2)], [new() { Range = 3 }], null, TestContext.Current.CancellationToken));
        Assert.Equal(expansion.Bytes, painter.Bytes);
    }

    [Fact]
    public void EachBatchRefusesBadViews()
    {
        var (visibility, token) = (new Visibility(Room), TestContext.Current.CancellationToken);
        Point[] observers = [new(1, 1), new(2, 2), new(3, 3)];
        foreach (var views in new View[][]
        {
            [default, default],
            [new() { Range = 0 }],
            [default, default, new() { Fov = 361 }],
        })
        {
            Assert.ThrowsAny<ArgumentException>(() => visibility.CountWithin(observers, views, null, token));
            Assert.ThrowsAny<ArgumentException>(() => visibility.VisibleWithin(observers, views, null, token));
            Assert.ThrowsAny<ArgumentException>(() => visibility.IsovistAll(observers, views, null, token));
        }
    }

    /// <summary>
    /// Two walls to a point off their line make endpoints of p and q, and block nothing between them. Theirs is then
    /// the graph's first edge, or none.
    /// </summary>
    private static bool IsClear(Segment[] segments, Point p, Point q)
    {
        var aside = p.Y == q.Y ? p with { Y = Math.BitDecrement(p.Y) } : p with { X = Math.BitDecrement(p.X) };
        return GraphOracle.Edges([new(p, aside), new(q, aside), .. segments]).FirstOrDefault() == new Segment(q, p);
    }

    private static double Shoelace(Isovist isovist) =>
        isovist.Outline.Zip([.. isovist.Outline.Skip(1), isovist.Outline[0]], (a, b) => (a.X * b.Y) - (a.Y * b.X)).Sum()
            / 2;
}
