using Viscount.IO.Tests;
using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class SkylineTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(10, 20)]
    [InlineData(0.001, 20)]
    [InlineData(300, 4)]
    public void TheMiddleOfACanyonHasTheFactorOfTheFormula(double height, double width)
    {
        var canyon = new Scene([new(-width / 2, -1e9, -width / 2, 1e9), new(width / 2, -1e9, width / 2, 1e9)]);
        var skyline = new Visibility(canyon.WithHeights([height + 2, height + 2])).Skyline(default, new() { Eye = 2 });
        double elevation = Math.Atan(2 * height / width);
        Assert.Equal(Math.Cos(elevation), skyline.SkyViewFactor, 1e-12);
        Assert.Equal(1 - (2 * elevation / Math.PI), skyline.OpenSky, 1e-12);
        Assert.Equal(double.RadiansToDegrees(elevation), skyline.ElevationAt(-90), 1e-10);
        Assert.Equal([1, 0], skyline.Arcs.Select(arc => arc.Segment));
    }

    [Theory]
    [InlineData(0.0, null)]
    [InlineData(3.0, null)]
    [InlineData(0.0, 45.0)]
    [InlineData(3.0, 45.0)]
    public void HiddenWallsAndTheBatchChangeNoBitOfTheMeasures(double gap, double? range)
    {
        // Turned terraces, whose houses share walls and often have the same height.
        var random = new SplitMix(5);
        static Point Turned(double x, double y) => new((0.96 * x) - (0.28 * y), (0.28 * x) + (0.96 * y));
        var (walls, heights) = (new List<Segment>(), new List<double>());
        for (int house = 0; house < 400; house++)
        {
            double x = house % 20 * 11.0, y = house / 20 * 25.0, right = x + 11 - gap, top = y + 9 + random.Next(3);
            Point[] corners = [Turned(x, y), Turned(right, y), Turned(right, top), Turned(x, top)];
            walls.AddRange(corners.Select((corner, i) => new Segment(corner, corners[(i + 1) % 4])));
            heights.AddRange(Enumerable.Repeat(6.0 + (4 * random.Next(5)), 4));
        }

        var visibility = new Visibility(new Scene([.. walls]).WithHeights(heights));
        var view = new View { Range = range };
        Point[] observers =
            [.. Enumerable.Range(0, Degenerate.Soaked(1500, 100))
                .Select(_ => Turned(80 + (40 * random.NextDouble()), 200 + (50 * random.NextDouble())))];
        var skies = visibility.SkyAll(observers, [view], null, Cancellation);
        int differing = observers.Where((p, i) => visibility.Skyline(p, view) is var seen
            && (skies[i] != visibility.Sky(p, view) || skies[i] != new SkyView(seen.SkyViewFactor, seen.OpenSky)))
                .Count();
        Assert.Equal(0, differing);
    }

    [Fact]
    public void AWallWithoutATopTakesItsShareOfTheCircleAndOneBelowTheEyeNothing()
    {
        var flat = new Scene([new(-1, 1, 1, 1), new(-1, -1, 1, -1)]);
        var (both, one) = (new Visibility(flat).Sky(default),
            new Visibility(flat.WithHeights([double.PositiveInfinity, 1])).Sky(default));
        Assert.Equal(
            [0.5, 0.5, 0.75, 0.75],
            [both.SkyViewFactor, both.OpenSky, one.SkyViewFactor, one.OpenSky],
            (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void TheMeasuresAgreeWithQuadratureOverAllWallsOnDegenerateScenes()
    {
        foreach (var test in Degenerate.Cases(240).Where(test => test.Seed % 8 < 3))
        {
            var random = new SplitMix((ulong)test.Seed);
            var scene = test.Scene.WithHeights(test.Segments.Select(_ => (double)random.Next(4)));
            var visibility = new Visibility(scene, new() { Targets = [] });
            Point[] observers = [test.Observers[0], test.Observers[3], test.Observers[8]];
            View[] views =
            [
                .. observers.Select(_ => new View
                {
                    Eye = random.Next(4) / 2.0,
                    Range = random.Next(2) == 0 ? 0.25 + random.NextDouble() : null,
                }),
            ];
            foreach (var (p, view, sky) in observers.Zip(
                views, visibility.SkyAll(observers, views, null, Cancellation)))
            {
                var (factor, open) = ByQuadrature(scene, p, view);
                Assert.True(
                    Math.Abs(factor - sky.SkyViewFactor) + Math.Abs(open - sky.OpenSky) < 1e-9,
                    $"Seed {test.Seed} at {p}: {factor}, {open} against {sky}");
            }
        }
    }

    [Fact]
    public void InDegreesThePlanIsInMetres()
    {
        // At 60° north a thousandth of a degree east is 55.8 m.
        var scene = new Scene([new(10.001, 59, 10.001, 61)]).WithUnits(Units.Degrees).WithHeights([55.8 + 1.6]);
        Assert.Equal(45, new Visibility(scene).Skyline(new(10, 60)).ElevationAt(90), 1e-3);
    }

    [Fact]
    public void EstimatesTakeHeightsAndAnIndexKeepsThemAsVersion2()
    {
        using var folder = new Folder();
        var scene = SceneGenerator.C(400, 1).WithHeights(Enumerable.Range(0, 400).Select(s => s % 9.0));
        var (exact, view, p) = (new Visibility(scene), new View { Eye = 5, Range = 8 }, new Point(9.1, 10.2));
        Assert.Equal(
            exact.Count(p, view) / 400.0, Estimator.Build(scene, null, null, Cancellation).Estimate(p, view).Ratio);

        Estimator.Build(scene, new() { Samples = 50, Layout = Layout.Walk }, null, Cancellation)
            .Save(folder.PathOf("a.vcx"));
        var opened = Estimator.Open(folder.PathOf("a.vcx"), null, Cancellation);
        Assert.Equal(
            opened.Sample.Intersect(exact.Visible(p, view)).Count() / 50.0,
            opened.EstimateWithin([p], [view], null, null, Cancellation)[0].Ratio);
        Assert.Equal(2, File.ReadAllBytes(folder.PathOf("a.vcx"))[8]);
    }

    /// <summary>Simpson's rule, halving until it settles, between the bearings of the walls' ends.</summary>
    private static (double Factor, double Open) ByQuadrature(Scene scene, Point p, View view)
    {
        var walls = scene.Segments.ToArray()
            .Zip(
                scene.Heights.ToArray(),
                (s, h) =>
                    (X: s.A.X - p.X, Y: s.A.Y - p.Y, Dx: s.B.X - s.A.X, Dy: s.B.Y - s.A.Y, Rise: h - view.Eye!.Value))
            .ToArray();
        double Elevation(double angle) => Math.Atan(walls.Select(w =>
        {
            var (sin, cos) = Math.SinCos(angle);
            double across = (cos * w.Dy) - (sin * w.Dx), distance = ((w.X * w.Dy) - (w.Y * w.Dx)) / across;
            double along = ((w.X * sin) - (w.Y * cos)) / across;
            return distance > 0 && distance < (view.Range ?? 99) && along is >= 0 and <= 1 ? w.Rise / distance : 0;
        }).Append(0).Max());

        double Integral(Func<double, double> f, double a, double b, double fa, double fm, double fb, int depth)
        {
            double m = (a + b) / 2, left = f((a + m) / 2), right = f((m + b) / 2);
            double whole = (fa + (4 * fm) + fb) / 6, halves = (fa + (4 * left) + (2 * fm) + (4 * right) + fb) / 12;
            return depth > 5 && Math.Abs(whole - halves) * (b - a) < 1e-12
                ? halves * (b - a)
                : Integral(f, a, m, fa, left, fm, depth + 1) + Integral(f, m, b, fm, right, fb, depth + 1);
        }

        double[] ends =
        [
            .. walls.SelectMany(w => new[] { Math.Atan2(w.Y, w.X), Math.Atan2(w.Y + w.Dy, w.X + w.Dx) })
                .Concat([-Math.PI, Math.PI])
                .Order(),
        ];
        double Mean(Func<double, double> f) =>
            ends.Zip(ends[1..], (a, b) => Integral(f, a, b, f(a), f((a + b) / 2), f(b), 0)).Sum() / Math.Tau;
        return (Mean(angle => Math.Pow(Math.Cos(Elevation(angle)), 2)), 1 - Mean(angle => Math.Sin(Elevation(angle))));
    }
}
