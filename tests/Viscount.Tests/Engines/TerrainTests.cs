using Viscount.Engines;
using Viscount.IO.Tests;
using Viscount.Runtime;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class TerrainTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ARidgeHidesWhatIsBehindItAndAGrazedTopIsHidden()
    {
        // The ridge is 3 high at x = 1. From an eye at 2, the line over it is at 4 where the wall stands.
        var ridge = Terrain.FromGrid(new(-0.5, -1, 2.5, 1), 3, [0, 3, 0, 0, 3, 0]);
        int Count(double height, double eye) =>
            new Visibility(
                new Scene([new(2, -0.25, 2, 0.25)]).WithHeights([height]).WithGround(new() { Terrain = ridge }))
                .Count(default, new() { Eye = eye });
        Assert.Equal([0, 0, 1, 1], [Count(3, 2), Count(4, 2), Count(4.001, 2), Count(4, 2.001)]);
    }

    [Fact]
    public void TheGroundIsTheSurfaceOrElseTheNearestVertex()
    {
        // The square's diagonal runs from 0,0 to 1,1.
        var terrain = Terrain.FromGrid(new(-0.5, -0.5, 2.5, 1.5), 3, [8, 0, double.NaN, 0, 4, 6]);
        var scene = new Scene([]).WithGround(new() { Terrain = terrain });
        Point[] places = [new(0.5, 0.5), new(0.25, 0.75), new(0.75, 0.25), new(1.5, 0), new(1.9, 0.7), new(-9, 9)];
        Assert.Equal([0, 4, 2, 5, 6, 8], places.Select(scene.GroundAt));
        Assert.Equal([false, false, false, false, true, true], places.Select(scene.IsOffTerrain));
        Assert.Equal(new(0, 0, 2, 1), scene.Bounds);
    }

    [Fact]
    public void AnObjectsTopIsLevelAboveTheLowestGroundUnderIt()
    {
        var slope = Terrain.FromGrid(new(-5, -5, 15, 15), 2, [0, 10, 0, 10]);
        var scene = Scene.WithObjects([new(2, 1, 6, 1), new(6, 1, 6, 3), new(8, 5, 9, 5)], [0, 0, 1], ["a", "b"])
            .WithHeights([5, 5, 1]).WithGround(new() { Terrain = slope });
        Assert.Equal([7, 7, 9], scene.Relief.AtA);
        Assert.Equal([7, 7, 9], scene.Relief.AtB);
        Assert.Equal(4.5, scene.Relief.ElevationOf(new(3, 3), 1.5));
    }

    [Theory]
    [InlineData(0.13, 12_100)]
    [InlineData(0, 11_290)]
    public void TheSeaHidesWhatIsPastItsHorizon(double refraction, double horizon)
    {
        // An eye at 10 m sees a mast of 10 m up to twice the distance of its horizon, wherever the middle is.
        var sea = Terrain.FromGrid(new(-30_000, -150, 30_000, 150), 600, new double[1800]);
        var ground = new Ground { Terrain = sea, Refraction = refraction };
        var scene = new Scene([]).WithMetresPerUnit(1);
        bool Sees(Ground on, double distance) =>
            new Visibility(scene.WithGround(on)).HasLineOfSight(new(3000, 0), 10, new(3000 - distance, 0), 10);
        Assert.Equal(
            [true, false, true],
            [Sees(ground, 1.99 * horizon), Sees(ground, 2.01 * horizon),
                Sees(ground with { FlatEarth = true }, 30_000)]);
    }

    [Fact]
    public void ElevationsAreMeasuredFromTheObserversOwnHorizontal()
    {
        var plain = Terrain.FromGrid(new(-50_000, -1, 50_000, 1), 1000, new double[2000]);
        var scene = new Scene([new(40_050, -9, 40_050, 9), new(-45_000, -9, -45_000, 9)]).WithMetresPerUnit(1)
            .WithHeights([100, 0]).WithGround(new() { Terrain = plain });
        double drop = 0.87 * 10_000 * 10_000 / (2 * 6_371_008.8);
        Assert.Equal(
            double.RadiansToDegrees(Math.Atan((100 - 2 - drop) / 10_000)),
            new Visibility(scene).Skyline(new(30_050, 0), new() { Eye = 2 }).ElevationAt(90),
            1e-6);
    }

    [Fact]
    public void TheTerrainHidesAsItsEdgesDoWhenTheyAreWalls()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new SplitMix((ulong)seed);
            var scene = Hills(seed, side: 40 + (13 * seed), walls: 300);
            Top[] tops = [.. Enumerable.Range(0, 300).Select(scene.Relief.TopOf), .. scene.Relief.Terrain!.AllEdges()];
            var asWalls = new Visibility(
                new Scene(tops.Select(top => top.Ends))
                    .WithSlopingTops(tops.Select(top => top.AtA), tops.Select(top => top.AtB)),
                new() { Targets = [.. Enumerable.Range(0, 300)] });
            var visibility = new Visibility(scene);
            for (int i = 0; i < 12; i++)
            {
                Point p = new(random.Next(220) / 2.0, random.Next(200) / 2.0),
                    q = new(random.Next(100), random.Next(100));
                var view = new View { Eye = i % 4 * i, Range = i % 3 == 0 ? 40 : null };
                var absolute = view with { Eye = scene.Relief.ElevationOf(p, view.Eye) };
                Assert.Equal(asWalls.Visible(p, absolute), visibility.Visible(p, view));
                Assert.Equal(asWalls.Skyline(p, absolute).OpenSky, visibility.Sky(p, view).OpenSky, 1e-11);
                Assert.Equal(
                    asWalls.HasLineOfSight(p, absolute.Eye!.Value, q, scene.Relief.ElevationOf(q, i)),
                    visibility.HasLineOfSight(p, view.Eye!.Value, q, i));
            }
        }
    }

    [Fact]
    public void LinesOfSightAndTheSkyMissNoEdgeOnDegenerateScenes()
    {
        foreach (var test in Degenerate.Cases(256, maxSegments: 4))
        {
            var scene = test.OnTerrain(out var eyes);
            var (relief, visibility) = (scene.Relief, new Visibility(scene));
            Top[] tops =
                [.. Enumerable.Range(0, test.Segments.Length).Select(relief.TopOf), .. relief.Terrain!.AllEdges()];
            foreach (var ((p, eye), (q, height)) in
                from start in test.Observers.Zip(eyes) from end in test.Observers.Zip(eyes) select (start, end))
            {
                Vertex3 a = new(p, relief.ElevationOf(p, eye)), b = new(q, relief.ElevationOf(q, height));
                bool touches = a != b && tops.Any(top => !top.Ends.IsPoint && new HeightSight(a, b).Visit(top));
                Assert.True(touches != visibility.HasLineOfSight(p, eye, q, height), $"Seed {test.Seed}: {a} to {b}");
            }

            var brute = new Visibility(scene, new() { Engine = Engine.Brute });
            foreach (var (p, eye) in test.Seed % 64 < 2 ? test.Observers.Zip(eyes) : [])
            {
                Assert.Equal(
                    brute.Sky(p, new() { Eye = eye }).OpenSky, visibility.Sky(p, new() { Eye = eye }).OpenSky, 1e-11);
            }
        }
    }

    /// <summary>The claim that lets edges stand for a surface, tried in integers against the triangles.</summary>
    [Fact]
    public void ALineBetweenPointsAboveTheSurfaceTouchesATriangleOnlyIfItIsBlocked()
    {
        const int Side = 5;
        var random = new SplitMix(1);
        for (int round = 0; round < 60; round++)
        {
            double[] z = [.. Enumerable.Range(0, Side * Side).Select(_ => (double)random.Next(1 + (round % 4)))];
            var terrain = Terrain.FromGrid(new(-0.5, -0.5, Side - 0.5, Side - 0.5), Side, z);
            var visibility = new Visibility(new Scene([]).WithGround(new() { Terrain = terrain, AbsoluteEyes = true }));

            // The surface at x / n, y / n, times n.
            long Surface(long x, long y, long n)
            {
                long column = Math.Min(x / n, Side - 2), row = Math.Min(y / n, Side - 2), u = x - (column * n),
                    v = y - (row * n);
                long At(long east, long north) => (long)z[((Side - 1 - row - north) * Side) + column + east];
                return u >= v
                    ? (At(0, 0) * (n - u)) + (At(1, 0) * (u - v)) + (At(1, 1) * v)
                    : (At(0, 0) * (n - v)) + (At(0, 1) * (v - u)) + (At(1, 1) * u);
            }

            for (int i = 0; i < 50; i++)
            {
                // These are in halves. The line meets every edge at a whole number of steps.
                const long Steps = 720_720;
                long x0 = random.Next(9), y0 = random.Next(9), x1 = random.Next(9), y1 = random.Next(9);
                long z0 = Surface(x0, y0, 2) + 1 + random.Next(2), z1 = Surface(x1, y1, 2) + 1 + random.Next(2);
                bool touches = (from parts in Enumerable.Range(2, 15)
                                from part in Enumerable.Range(1, parts - 1)
                                select Steps * part / parts)
                    .Any(t => (z0 * Steps) + ((z1 - z0) * t)
                        <= Surface((x0 * Steps) + ((x1 - x0) * t), (y0 * Steps) + ((y1 - y0) * t), 2 * Steps));
                Assert.Equal(
                    !touches, visibility.HasLineOfSight(
                        new(x0 / 2.0, y0 / 2.0), z0 / 2.0, new(x1 / 2.0, y1 / 2.0), z1 / 2.0));
            }
        }
    }

    [Fact]
    public void AnIndexKeepsSlopesAndTerrainAsVersion3()
    {
        using var folder = new Folder();
        foreach (var test in Degenerate.Cases(24).Where(test => test.Seed % 8 < 5))
        {
            var scene = test.OnTerrain(out var eyes);
            Estimator.Build(scene, null, null, Cancellation).Save(folder.PathOf($"{test.Seed}.vcx"));
            var opened = Estimator.Open(folder.PathOf($"{test.Seed}.vcx"), null, Cancellation).Visibility;
            Assert.Equal(scene.Relief.Terrain!.AllEdges(), opened.Scene.Relief.Terrain!.AllEdges());
            Assert.Equal(scene.Relief.AtB, opened.Scene.Relief.AtB);
            Assert.Equal(
                new Visibility(scene).Visible(test.Observers[0], new() { Eye = eyes[0] }),
                opened.Visible(test.Observers[0], new() { Eye = eyes[0] }));
            Assert.Equal(3, File.ReadAllBytes(folder.PathOf($"{test.Seed}.vcx"))[8]);
        }
    }

    [Fact]
    public void BadTerrainAndBadTopsAreRefused()
    {
        var box = new Bounds(0, 0, 1, 1);
        Assert.All(
            (double[][])[[], [1, 2], [1, 2, 3, 4, 5], [1, 2, 3, double.PositiveInfinity],
                [.. Enumerable.Repeat(double.NaN, 4)]],
            bad => Assert.Throws<ArgumentException>(() => Terrain.FromGrid(box, 2, bad)));
        Assert.Throws<ArgumentException>(() => Terrain.FromGrid(default, 2, [1, 2, 3, 4]));
        var scene = new Scene([new(0, 0, 1, 1)]);
        Assert.Throws<ArgumentException>(() => scene.WithSlopingTops([1], [double.PositiveInfinity]));
        Assert.Throws<ArgumentOutOfRangeException>(() => scene.WithGround(new() { Refraction = 2 }));
    }

    /// <summary>Short walls on rolling ground with a few voids, within 100 by 100.</summary>
    internal static Scene Hills(int seed, int side, int walls)
    {
        var random = new SplitMix((ulong)seed);
        double[] z = new double[side * side];
        for (int i = 0; i < z.Length; i++)
        {
            var (x, y) = (100.0 * (i % side) / side, 100.0 * (i / side) / side);
            z[i] = random.Next(400) == 0 ? double.NaN
                : Math.Round(
                    (24 * Math.Sin((x / 11) + seed) * Math.Cos(y / 17)) + (seed % 3 * random.NextDouble())) / 4;
        }

        var cells = new Lattice(new(0, 100), 100.0 / side, 100.0 / side, 0, 0, side, side);
        var warp = seed % 2 == 0 ? null : Warp.Of(cells, p => new(p.X + (p.Y * p.Y / 900), p.Y - (p.X / 9)));
        Segment Wall(double x, double y) => new(x, y, x + random.Next(9) - 4, y + random.Next(9) - 4);
        return new Scene(Enumerable.Range(0, walls).Select(_ => Wall(random.Next(100), random.Next(100))))
            .WithHeights(Enumerable.Range(0, walls).Select(s => s % 4.0))
            .WithGround(new() { Terrain = new GridTerrain(cells, new(z), warp) });
    }
}
