using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

/// <summary>
/// With heights, observers who stand close together in a batch share work, which must change no answer.
/// </summary>
public sealed class NeighbourTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("level")]
    [InlineData("sloping")]
    [InlineData("terrain")]
    public void CrowdsOnDegenerateScenesAgreeWithTheOracle(string kind)
    {
        foreach (var test in Degenerate.Cases(kind == "terrain" ? 8 : 64, maxSegments: kind == "terrain" ? 6 : 12))
        {
            var scene = kind == "level" ? test.WithHeights(out var eyes)
                : kind == "sloping" ? test.WithSlopingTops(out eyes)
                : test.OnTerrain(out eyes);
            double step = Math.ScaleB(1, Math.ILogB(scene.Bounds.Width + scene.Bounds.Height + 1e-300) - 8);
            foreach (var (p, eye) in test.Observers.Zip(eyes).Take(2))
            {
                var view = new View { Eye = eye, Range = test.Seed % 3 == 0 ? 100 * step : null };
                Compare(scene, new(scene, new() { Engine = Engine.Brute }), Crowd(p, step, 5), [view], test.Seed);
            }
        }
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(1, 0, true)]
    [InlineData(1e-5, 47.3, false)]
    [InlineData(1e-5, 47.3, true)]
    public void CrowdsInATownAgreeWithSingleCalls(double unit, double origin, bool onHills)
    {
        for (int seed = 0; seed < Degenerate.Soaked(12, 2); seed++)
        {
            var random = new SplitMix((ulong)seed);
            var scene = Town(ref random, unit, origin, 60, onHills);

            // Some crowds stand on the grid of the walls, and one far outside the town.
            int away = seed == 0 ? 5000 : 0;
            var crowd = Crowd(
                new(origin + ((away + random.Next(100)) * unit), origin + (random.Next(100) * unit)), unit / 2, 14);
            View[] views =
            [
                .. crowd.Select((_, i) => new View
                {
                    Eye = (seed % 4 * 5) + (seed % 2 * (i % 3) * 0.25),
                    Range = seed % 3 == 1 ? 40 : null,
                }),
            ];
            Compare(scene, new(scene), crowd, views, seed);
        }
    }

    [Fact]
    public void DistantEyesAndCurvedTopsAgreeWithTheOracle()
    {
        for (int seed = 0; seed < Degenerate.Soaked(24, 7); seed++)
        {
            var random = new SplitMix((ulong)seed);
            var scene = Town(ref random, 1, 0, 10, onHills: seed % 4 == 0);
            var (sin, cos) = Math.SinCos(seed * Math.PI / 6);
            double distance = Math.Pow(10, 1 + (seed % 7));
            Point[] observers = [new(Math.Round(cos * distance), Math.Round(sin * distance))];
            Compare(scene, new(scene, new() { Engine = Engine.Brute }), observers, [new() { Eye = seed % 9 }], seed);
        }
    }

    [Fact]
    public void StacksOfWallsOnOneLineAgreeWithTheOracle()
    {
        var random = new SplitMix(1);
        List<Segment> walls = [new(40, 0, 45, 30), new(0, 80, 90, 70)];
        for (int i = 0; i < 150; i++)
        {
            int from = random.Next(10), to = 60 + random.Next(10);
            walls.Add(i % 2 == 0 ? new(from, from, to, to) : new(to, 20 + to, from, 20 + from));
        }

        var scene = new Scene(walls).WithHeights([.. walls.Select((_, i) => 1.0 + (i % 7))]);
        Point[] observers = [new(70, 0), new(0, 60), new(30, 40), new(-9, -9)];
        View[] views = [.. observers.Select((_, i) => new View { Eye = 4 * i })];
        Compare(scene, new(scene, new() { Engine = Engine.Brute }), observers, views, 1);
    }

    private static Point[] Crowd(Point middle, double step, int side) =>
    [
        .. Enumerable.Range(0, side * side)
            .Select(i => new Point(middle.X + (((i % side) - 2) * step), middle.Y + (((i / side) - 2) * step))),
    ];

    /// <summary>Four-sided buildings with corners on a grid, so that many touch, cross and line up.</summary>
    private static Scene Town(ref SplitMix random, double unit, double origin, int buildings, bool onHills)
    {
        var (walls, objects, heights) = (new List<Segment>(), new List<int>(), new List<double>());
        for (int building = 0; building < buildings; building++)
        {
            int x = 2 * random.Next(50), y = 2 * random.Next(50), side = 4 + random.Next(8), skew = random.Next(3);
            Point At(int right, int up) => new(origin + ((x + right) * unit), origin + ((y + up) * unit));
            Point[] corners = [At(0, 0), At(side, skew), At(side, side), At(-skew, side)];
            walls.AddRange(corners.Select((corner, i) => new Segment(corner, corners[(i + 1) % 4])));
            objects.AddRange(Enumerable.Repeat(building, 4));
            heights.AddRange(Enumerable.Repeat(5.0 * (1 + random.Next(4)), 4));
        }

        double[] ground = new double[36];
        for (int i = 0; i < ground.Length; i++)
        {
            ground[i] = random.Next(12);
        }

        var bounds =
            new Bounds(origin - (40 * unit), origin - (40 * unit), origin + (152 * unit), origin + (152 * unit));
        var scene = Scene.WithObjects(walls, objects, Enumerable.Range(0, buildings).Select(i => $"{i}"))
            .WithHeights(heights).WithUnits(origin == 0 ? Units.Planar : Units.Degrees);
        scene = origin == 0 ? scene.WithMetresPerUnit(1) : scene;
        return onHills ? scene.WithGround(new() { Terrain = Terrain.FromGrid(bounds, 6, ground) }) : scene;
    }

    private static void Compare(Scene scene, Visibility single, Point[] observers, View[] views, int seed)
    {
        var (batch, one) = (new Visibility(scene), new BatchOptions { Threads = 1 });
        var expected = observers.Select((p, i) => single.Visible(p, views[i % views.Length])).ToArray();
        double[] skies = [.. observers.Select((p, i) => single.Sky(p, views[i % views.Length]).SkyViewFactor)];

        // A batch starts with slices of one observer, so it is made long enough for them to grow.
        Point[] twice = [.. observers, .. observers];
        views = views.Length == 1 ? views : [.. views, .. views];
        int[][] lists = batch.VisibleAll(twice, views, one, Cancellation);
        int[] counts = new int[twice.Length];
        batch.CountAllInto(twice, counts, views);
        var found = new Visibility(scene).SkyAll(twice, views, one, Cancellation);
        for (int i = 0; i < twice.Length; i++)
        {
            int[] walls = expected[i % observers.Length];
            Assert.True(walls.SequenceEqual(lists[i]) && walls.Length == counts[i], $"Seed {seed}: {twice[i]}");

            // A skyline's measures are rounded, and mean little where the coordinates have only a few bits.
            Assert.True(
                scene.Bounds.Width < 1e-300 || Math.Abs(skies[i % observers.Length] - found[i].SkyViewFactor) < 1e-9,
                $"Seed {seed}: the sky of {twice[i]}");
        }
    }
}
