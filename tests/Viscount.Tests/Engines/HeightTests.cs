using System.Globalization;
using System.Text.Json;
using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class HeightTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1.5, new[] { 0, 2 })]
    [InlineData(3, new[] { 0, 2 })]
    [InlineData(4, new[] { 0, 2 })]
    [InlineData(4.01, new[] { 0, 1, 2 })]
    public void ATowerShowsOverAHouseAndAGrazedTopIsHidden(double eye, int[] expected)
    {
        // From 4 m, the line over the house's top meets the shed's.
        var scene = new Scene([new(1, -9, 1, 9), new(2, -1, 2, 1), new(4, -1, 4, 1)]).WithHeights([3, 2, 20]);
        Assert.All(
            (Engine[])[Engine.Auto, Engine.Brute],
            engine => Assert.Equal(
                expected, new Visibility(scene, new() { Engine = engine }).Visible(default, new() { Eye = eye })));
    }

    [Fact]
    public void TheOracleWithNoTopsIsTheFlatOne()
    {
        foreach (var test in Degenerate.Cases(60))
        {
            var scene = test.Scene.WithHeights(test.Segments.Select(_ => double.PositiveInfinity));
            var (brute, engine) = (new Visibility(scene, new() { Engine = Engine.Brute }), new Visibility(scene));
            Assert.All(test.Observers, p => test.Check(p, test.Oracle(p), brute.Visible(p)));
            Assert.All(test.Observers, p => test.Check(p, test.Oracle(p), engine.Visible(p)));
        }
    }

    [Theory]
    [InlineData("level", false)]
    [InlineData("level", true)]
    [InlineData("sloping", false)]
    [InlineData("sloping", true)]
    [InlineData("terrain", false)]
    [InlineData("terrain", true)]
    public void TheEngineAgreesWithTheOracleOnDegenerateScenes(string kind, bool limited)
    {
        foreach (var test in Degenerate.Cases(kind == "terrain" ? 128 : 512, maxSegments: kind == "terrain" ? 6 : 12))
        {
            var random = new SplitMix((ulong)test.Seed);
            var scene = kind == "level" ? test.WithHeights(out var eyes)
                : kind == "sloping" ? test.WithSlopingTops(out eyes)
                : test.OnTerrain(out eyes);
            scene = scene.WithUnits(test.Seed % 24 == 2 ? Units.Degrees : Units.Planar);
            Visibility engine = new(scene), brute = new(scene, new() { Engine = Engine.Brute });
            View[] views =
            [
                .. test.Observers.Select(
                    (p, i) => (limited ? test.DrawView(p, scene.Units, ref random) : default) with { Eye = eyes[i] }),
            ];
            int[] counts = engine.CountWithin(test.Observers, views, new() { Threads = 1 }, Cancellation);
            foreach (var (i, p) in test.Observers.Index())
            {
                int[] expected = brute.Visible(p, views[i]);
                test.Check(p, expected, engine.Visible(p, views[i]));
                Assert.Equal(expected.Length, counts[i]);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void TheEngineAgreesWithTheOracleOnHardShapes(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 20));
        var test = new Degenerate(1, scene.SegmentArray, Shapes.Observers(scene, 8));
        scene = test.WithHeights(out var eyes);
        Visibility engine = new(scene), brute = new(scene, new() { Engine = Engine.Brute });
        Assert.All(
            test.Observers.Zip(eyes),
            at => test.Check(
                at.First,
                brute.Visible(at.First, new() { Eye = at.Second }),
                engine.Visible(at.First, new() { Eye = at.Second })));
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(7)]
    [InlineData(1.5)]
    public void WallsOfOneHeightNotBelowTheEyeHideAsFlatOnesDoInALargeScene(double height)
    {
        var flat = SceneGenerator.C(4900, 1);
        var observers = Shapes.Observers(flat, 400);
        View[] views =
        [
            .. observers.Select((_, i) =>
                new View { Range = i % 3 == 0 ? 9 : null, Bearing = i, Fov = i % 2 == 0 ? 1 + (i % 359) : null }),
        ];
        Assert.Equal(
            new Visibility(flat).VisibleWithin(observers, views, null, Cancellation),
            new Visibility(flat.WithHeights(Enumerable.Repeat(height, 4900))).VisibleWithin(
                observers, Array.ConvertAll(views, view => view with { Eye = 1.5 }), null, Cancellation));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.1, 0)]
    [InlineData(1e-5, 139.7)]
    public void TheEngineAgreesWithTheOracleOnRingsThatTouchAndCross(double unit, double origin)
    {
        for (int seed = 0; seed < 120; seed++)
        {
            // Corners on a small grid make rings of either turn that are simple, folded, crossed or shared.
            var random = new SplitMix((ulong)seed);
            Point At(int x, int y) => new(origin + (x * unit), origin + (y * unit));
            var (segments, heights) = (new List<Segment>(), new List<double>());
            for (int ring = 0; ring < 5; ring++)
            {
                int x = random.Next(8), y = random.Next(8), height = random.Next(5);
                var corners = new Point[3 + random.Next(3)];
                for (int i = 0; i < corners.Length; i++)
                {
                    corners[i] = At(x + random.Next(4), y + random.Next(4));
                }

                segments.AddRange(
                    corners.Select((corner, i) => new Segment(corner, corners[(i + 1) % corners.Length])));
                heights.AddRange(corners.Select(_ => height == 4 ? double.PositiveInfinity : height));
            }

            var scene = new Scene(segments).WithHeights(heights);
            Visibility engine = new(scene), brute = new(scene, new() { Engine = Engine.Brute });
            for (int i = 0; i < 6; i++)
            {
                var (p, view) = (At(random.Next(13) - 1, random.Next(13) - 1), new View { Eye = i - 1 });
                Assert.True(
                    brute.Visible(p, view).SequenceEqual(engine.Visible(p, view)), $"Seed {seed}: {p} at {view.Eye}");
            }
        }
    }

    [Fact]
    public void EveryWallBlocksButOnlyTargetsCount()
    {
        foreach (var test in Degenerate.Cases(80, maxSegments: 30))
        {
            var heights = test.WithHeights(out var eyes).Heights.ToArray();
            var scene = Scene.WithObjects(test.Segments, test.Segments.Select((_, s) => s % 4), ["a", "b", "c", "d"])
                .WithHeights(heights);
            Visibility all = new(scene), some = new(scene, new() { By = CountBy.Objects, Targets = [0, 2, 3] });
            foreach (var (p, eye) in test.Observers.Zip(eyes))
            {
                var seen = all.Visible(p, new() { Eye = eye }).Select(s => s % 4).Where(o => o != 1).Distinct().Order();
                test.Check(p, seen, some.Visible(p, new() { Eye = eye }));
            }
        }
    }

    [Fact]
    public void TheAutomaticLayoutSamplesOnlyForEyesAboveTheRoofs()
    {
        var scene = SceneGenerator.C(4900, 1).WithHeights(Enumerable.Range(0, 4900).Select(s => 3.0 + (s % 9)));
        var token = TestContext.Current.CancellationToken;
        var automatic = Estimator.Build(scene, null, null, token);
        var walk = Estimator.Build(scene, new() { Layout = Layout.Walk }, null, token);
        var observers = Shapes.Observers(scene, 12);
        View[] views = [.. observers.Select((_, i) => new View { Eye = i % 2 == 0 ? 2 : 50 })];
        var estimates = automatic.EstimateWithin(observers, views, null, null, Cancellation);
        foreach (var (i, p) in observers.Index())
        {
            Assert.Equal(automatic.Estimate(p, views[i]), estimates[i]);
            Assert.Equal(
                i % 2 == 0
                    ? Estimate.Exactly(automatic.Visibility.Count(p, views[i]), 4900)
                    : walk.Estimate(p, views[i]),
                estimates[i]);
        }
    }

    [Fact]
    public void LinesOfSightAgreeWithTheDefinitionOnAGrid()
    {
        foreach (var test in Degenerate.Cases(800, maxSegments: 20).Where(test => test.Seed % 8 == 0))
        {
            var random = new SplitMix((ulong)test.Seed);
            var tops = Array.ConvertAll(
                test.Segments, _ => random.Next(4) is < 3 and int h ? (A: h, B: random.Next(3)) : (A: 99, B: 99));
            static double Height(int h) => h == 99 ? double.PositiveInfinity : h;
            var visibility = new Visibility(
                test.Scene.WithSlopingTops(tops.Select(top => Height(top.A)), tops.Select(top => Height(top.B))));
            for (int i = 0; i < 40; i++)
            {
                Point p = new(random.Next(5), random.Next(5)), q = new(random.Next(5), random.Next(5));
                int from = random.Next(4), to = random.Next(4);
                bool touches = test.Segments.Zip(tops).Any(wall => Touches(p, from, q, to, wall.First, wall.Second));
                Assert.True(
                    touches != visibility.HasLineOfSight(p, from, q, to),
                    $"Seed {test.Seed}: {p} at {from} to {q} at {to}");
            }
        }
    }

    [Fact]
    public void TokyoGivesTheExpectedAnswers()
    {
        using var file = JsonDocument.Parse(File.ReadAllText(Shared.File("scenes/tokyo.geojson")));
        var walls = (
            from feature in file.RootElement.GetProperty("features").EnumerateArray()
            from ring in feature.GetProperty("geometry").GetProperty("coordinates").EnumerateArray()
            let corners = ring.EnumerateArray().Select(c => new Point(c[0].GetDouble(), c[1].GetDouble())).ToArray()
            from segment in corners.Zip(corners[1..], (a, b) => new Segment(a, b))
            select (Segment: segment,
                Height: feature.GetProperty("properties").GetProperty("height").GetDouble())).ToArray();
        var visibility = new Visibility(
            new Scene(walls.Select(wall => wall.Segment)).WithHeights(walls.Select(wall => wall.Height)));
        Assert.All(File.ReadLines(Shared.File("expected/tokyo-heights.csv"))
            .Skip(1)
            .Select(line => line.Split(',')), row =>
        {
            double[] at = [.. row[..3].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            Assert.Equal(row[4], string.Join(' ', visibility.Visible(new(at[0], at[1]), new() { Eye = at[2] })));
        });
    }

    [Fact]
    public void ACountAllocatesNothingOnceWarm()
    {
        var scene = new Scene(Shapes.Make("lattice", 30));
        var (visibility, observers) = (new Visibility(scene.WithHeights(Enumerable.Range(0, 30).Select(s => s % 4.0))),
            Shapes.Observers(scene, 100));
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            foreach (var p in observers)
            {
                visibility.Count(p, new() { Range = 2, Eye = 2 });
                visibility.HasLineOfSight(p, 2, observers[0], 3);
            }
        }));
    }

    [Fact]
    public void BadHeightsAndWhatCannotTakeHeightsAreRefused()
    {
        var flat = new Scene([new(0, 0, 1, 1)]);
        Assert.All(
            (double[][])[[], [1, 2], [double.NaN], [double.NegativeInfinity], [2e150]],
            bad => Assert.Throws<ArgumentException>(() => flat.WithHeights(bad)));
        var scene = flat.WithHeights([3]);
        Assert.Throws<ArgumentOutOfRangeException>(
            () => new Visibility(scene).Count(default, new() { Eye = double.NaN }));
        Assert.Throws<ArgumentException>(() => new Visibility(scene, new() { Rule = Rule.Point }));
        Assert.Throws<ArgumentException>(() => new Visibility(scene, new() { Engine = Engine.Sweep }));
        Assert.Throws<ConflictException>(() => new Visibility(scene).Isovist(default));
        Assert.Throws<ConflictException>(() => new Visibility(scene).FirstHit(default, new(1, 0)));
        Assert.Throws<ConflictException>(() => LookupPartition.Build(scene, null, Cancellation));
    }

    /// <summary>
    /// For small whole coordinates. Tries the fractions of the way at which the segment can first or last be on the
    /// wall or under its top, and one between each two.
    /// </summary>
    private static bool Touches(Point p, int from, Point q, int to, Segment wall, (int A, int B) top)
    {
        long dx = (long)(q.X - p.X), dy = (long)(q.Y - p.Y), ux = (long)(wall.B.X - wall.A.X);
        long uy = (long)(wall.B.Y - wall.A.Y);
        long ax = (long)(wall.A.X - p.X), ay = (long)(wall.A.Y - p.Y), length = (dx * dx) + (dy * dy);
        long squared = (ux * ux) + (uy * uy), grade = top.B - top.A;
        (long Top, long Bottom)[] events =
        [
            (0, 1), (1, 1), ((ax * uy) - (ay * ux), (dx * uy) - (dy * ux)), ((ax * dx) + (ay * dy), length),
            (((ax + ux) * dx) + ((ay + uy) * dy), length),
            (((top.A - from) * squared) - (grade * ((ax * ux) + (ay * uy))),
                ((to - from) * squared) - (grade * ((dx * ux) + (dy * uy)))),
        ];
        bool IsOnWall(long part, long whole)
        {
            (part, whole) = (part * Math.Sign(whole), Math.Abs(whole));
            long x = (dx * part) - (ax * whole), y = (dy * part) - (ay * whole), along = (x * ux) + (y * uy);
            return part > 0 && part < whole && x * uy == y * ux && along >= 0 && along <= squared * whole
                && ((from * whole) + ((to - from) * part)) * squared <= (top.A * whole * squared) + (grade * along);
        }

        return !wall.IsPoint && (length > 0 || from != to)
            && events.Any(
                s => events.Any(t => IsOnWall((s.Top * t.Bottom) + (t.Top * s.Bottom), 2 * s.Bottom * t.Bottom)));
    }
}
