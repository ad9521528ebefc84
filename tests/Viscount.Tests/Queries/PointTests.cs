using Viscount.Engines;
using Viscount.Runtime;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class PointTests
{
    private static readonly Scene Rooms =
        new([new(0, 0, 8, 0), new(8, 0, 8, 4), new(8, 4, 0, 4), new(0, 4, 0, 0), new(4, 0, 4, 4)]);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("flat")]
    [InlineData("live")]
    [InlineData("level")]
    [InlineData("sloping")]
    [InlineData("terrain")]
    public void APointIsSeenIfItsLineOfSightIsClearAndWithinTheLimits(string kind)
    {
        foreach (var test in Degenerate.Cases(kind == "terrain" ? 64 : 200))
        {
            var random = new SplitMix((ulong)test.Seed);
            double[] eyes = new double[test.Observers.Length];
            var scene = kind == "level" ? test.WithHeights(out eyes)
                : kind == "sloping" ? test.WithSlopingTops(out eyes)
                : kind == "terrain" ? test.OnTerrain(out eyes)
                : test.Scene;
            var plain = kind == "live" ? Live(test, ref random) : new Visibility(scene);
            Point[] places =
            [
                .. test.Observers,
                .. test.Segments.SelectMany(s => new[] { s.A, s.B, new((s.A.X + s.B.X) / 2, (s.A.Y + s.B.Y) / 2) }),
                .. test.Observers.SelectMany(
                    p => test.Segments.Take(2), (p, s) => new Point((p.X + s.A.X) / 2, (p.Y + s.A.Y) / 2)),
            ];
            double[] heights = [.. places.Select((_, i) => i % 3 == 0 ? 0 : eyes[i % eyes.Length])];
            var visibility = plain.WithPoints(new(plain.Scene, places, heights));
            View[] views = new View[test.Observers.Length];
            for (int i = 0; i < views.Length; i++)
            {
                views[i] = (i % 2 == 0
                    ? default
                    : test.DrawView(test.Observers[i], Units.Planar, ref random)) with
                { Eye = eyes[i] };
            }

            int[] counts = visibility.CountAll(test.Observers, views, null, Cancellation);
            foreach (var (i, p) in test.Observers.Index())
            {
                var limits = new ViewLimits([], Units.Planar);
                limits.Aim(p, views[i]);
                int[] expected =
                [
                    .. Enumerable.Range(0, places.Length)
                        .Where(k => plain.HasLineOfSight(p, eyes[i], places[k], heights[k])
                        && (places[k].Is(p) || (limits.Reaches(new(places[k])) && limits.Holds(new(new(places[k])))))),
                ];
                test.Check(p, expected, visibility.Visible(p, views[i]));
                Assert.Equal(expected.Length, counts[i]);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ManyPointsInALargeSceneAgreeWithLinesOfSight(bool hasHeights)
    {
        var scene = SceneGenerator.C(900, 1);
        var plain =
            new Visibility(scene.WithHeights(hasHeights ? Enumerable.Range(0, 900).Select(s => 1.0 + (s % 4)) : null));
        var floor = TargetPoints.OfFloor(plain.Scene, MapGrid.Fit(scene, 70), height: 1);
        Point[] places = [.. floor.Places];
        Assert.All(
            Shapes.Observers(scene, 12),
            p => Assert.Equal(
                Enumerable.Range(0, places.Length).Where(k => plain.HasLineOfSight(p, 2.5, places[k], 1)),
                plain.WithPoints(floor).Visible(p, new() { Eye = 2.5 })));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void AViewshedOnTerrainCountsTheClearLinesToEveryEdge(int observerCount)
    {
        var random = new SplitMix(1);
        double[] ground = new double[18 * 18];
        for (int i = 0; i < ground.Length; i++)
        {
            ground[i] = random.Next(3) + (i % 18 / 4);
        }

        var scene = new Scene([]).WithGround(new() { Terrain = Terrain.FromGrid(new(0, 0, 18, 18), 18, ground) });
        var (grid, relief) = (MapGrid.Fit(scene), scene.Relief);
        Point[] observers = [.. Enumerable.Range(0, observerCount).Select(i => new Point(8.5 + i, 8.5 - (i / 2.0)))];
        Top[] edges = [.. relief.Terrain!.AllEdges()];
        bool Sees(Point p, Point q) => !edges.Any(
            edge => new HeightSight(new(p, relief.ElevationOf(p, 2)), new(q, relief.ElevationOf(q, 0))).Visit(edge));

        var map = new GridMap(grid, MapMeasure.Seen(new(scene), observers, [new() { Eye = 2 }]));
        var summary = map.Compute(
            (row, values) => Assert.Equal(
                Enumerable.Range(0, 18)
                    .Select(column => (double)observers.Count(p => Sees(p, new(grid.X(column), grid.Y(row))))),
                values.ToArray()),
            new() { Threads = 2 },
            Cancellation);
        Assert.True(summary.Min < summary.Max);
    }

    [Fact]
    public void AFrameWithMovingPointsAllocatesNothingOnceWarm()
    {
        var live = new LiveScene(new(Rooms), Cancellation);
        var players = new TargetPoints(Rooms);
        var (guards, places, seen) = (live.Visibility.WithPoints(players), new Point[300], new int[300]);
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            for (int frame = 0; frame < 4; frame++)
            {
                for (int i = 0; i < places.Length; i++)
                {
                    places[i] = new((i + frame) % 30 / 4.0, i / 30 / 3.0);
                }

                players.Set(places.AsSpan(frame));
                live.SetMovers([new(2, 1, 2, 2 + frame)]);
                guards.VisibleInto(new(1, 1), seen);
            }
        }));
        Assert.Equal(297, guards.TargetCount);
    }

    [Fact]
    public void AFillKeepsToItsRoomWhateverTheHeights()
    {
        var grid = MapGrid.AlignedTo(Rooms, 1, new(0.25, 0.5));
        foreach (var scene in (Scene[])[Rooms, Rooms.WithHeights([1, 1, 1, 1, 0.1])])
        {
            var centres = Cover.Candidates(grid, MapMask.KeepFill(new(scene), grid, new(6, 1), null, Cancellation));
            Assert.Equal((16, new(4.25, 3.5), new(7.25, 0.5)), (centres.Length, centres[0], centres[^1]));
        }

        Assert.Throws<ArgumentOutOfRangeException>(
            () => MapMask.KeepFill(new(Rooms), grid, new(60, 1), null, Cancellation));
    }

    [Fact]
    public void ACoverAimsItsCameras()
    {
        var floor = new Visibility(Rooms).WithPoints(TargetPoints.OfFloor(Rooms, MapGrid.OfCellSize(Rooms, 1)));
        var cover = Cover.Find(
            floor, [new(0.1, 0.1), new(7.9, 3.9)], [new() { Fov = 90 }], new() { Bearings = 8 }, null, Cancellation);
        Assert.Equal(
            [(0, 45), (1, 225)], cover.Chosen.Zip(cover.Views, (chosen, view) => (chosen, view.Bearing)).Order());
        Assert.Equal(32, cover.Covered.Count);
    }

    private static Visibility Live(Degenerate test, ref SplitMix random)
    {
        int kept = test.Segments.Length / 2;
        var live = new LiveScene(new(new Scene(test.Segments[..kept])), Cancellation);
        for (int s = 0; s < kept; s++)
        {
            live.SetBlocking(s, (Blocking)random.Next(4));
        }

        live.SetMovers(test.Segments.AsSpan(kept));
        return live.Visibility;
    }
}
