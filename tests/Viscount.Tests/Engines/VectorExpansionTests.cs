using System.Numerics;
using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class VectorExpansionTests
{
    /// <summary>Only the widths that this processor has are listed, so the tests' names show which were run.</summary>
    public static MatrixTheoryData<string, int> ShapesAndWidths =>
        new(
            ["heap", "circle", "sheared"],
            Splitter.Create(512) switch { Splitter512 => [256, 512], Splitter256 => [256], _ => [0] });

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(ShapesAndWidths))]
    public void VectorsDoubtTheObserversThatScalarsDoAndBothCountTheOthersExactly(string shape, int width)
    {
        var scene = new Scene(Shapes.Make(shape, 150));
        var (locator, tally, exact) = Prepare(scene);
        int trusted = 0;
        foreach (var observers in Shapes.Observers(scene, 400).Chunk(13))
        {
            var doubts = new HashSet<int>();
            foreach (int bits in (int[])[0, width])
            {
                tally.Begin(listing: false);
                int unsure = new WavefrontExpansion(locator.Mesh, bits).Run(
                    observers, Array.ConvertAll(observers, locator.Locate), tally);
                doubts.Add(unsure);
                trusted += CheckTrusted(observers, unsure, tally, exact.Count);
            }

            Assert.Single(doubts);
        }

        Assert.True(trusted > 50);
    }

    [Fact]
    public void AConvoyAgreesWithTheOracleWhereverItIsSure()
    {
        int trusted = 0, doubted = 0;
        foreach (var test in Degenerate.Cases(80))
        {
            var (locator, tally, _) = Prepare(test.Scene);
            var convoy = new PacketExpansion(locator.Mesh);
            var inside = Crowd(test).Where(p => locator.Locate(p).Contact == Contact.Inside);
            foreach (var observers in inside.GroupBy(p => locator.Locate(p).HalfEdge / 3)
                .Select(group => group.Take(PacketExpansion.Lanes).ToArray()))
            {
                tally.Begin(listing: false);
                int unsure = convoy.Run(observers, locator.Locate(observers[^1]).HalfEdge, tally);
                trusted += CheckTrusted(observers, unsure, tally, p => test.Oracle(p).Length);
                doubted += BitOperations.PopCount((uint)unsure);
            }
        }

        Assert.True(trusted > 1000 && doubted > 100, $"{trusted} trusted, {doubted} doubted");
    }

    [Theory]
    [InlineData(CountBy.Segments, false)]
    [InlineData(CountBy.Segments, true)]
    [InlineData(CountBy.Objects, false)]
    public void ACrowdIsCountedAsItsMembersAreOneByOne(CountBy by, bool someTargets)
    {
        foreach (var test in Degenerate.Cases(96, maxSegments: 40))
        {
            var scene = new Scene(
                test.Segments,
                [.. test.Segments.Select((_, s) => s / 3)],
                [.. Enumerable.Range(0, (test.Segments.Length + 2) / 3).Select(o => $"{o}")]);
            var options = new VisibilityOptions
            {
                By = by,
                Targets = someTargets ? [.. Enumerable.Range(0, test.Segments.Length / 2).Select(s => 2 * s)] : null,
            };
            var (sweep, crowd) = (new Visibility(scene, options with { Engine = Engine.Sweep }), Crowd(test));
            Assert.Equal(
                crowd.Select(sweep.Count),
                new Visibility(scene, options with { Engine = Engine.Expansion }).CountAll(
                    crowd, new() { Threads = 1 }, Cancellation));
        }
    }

    [Theory]
    [InlineData(900, false)]
    [InlineData(160_000, true)]
    public void AConvoyGrowsWithAnOpenViewUntilItGivesUp(int segments, bool givesUp)
    {
        var scene = SceneGenerator.A(segments, seed: 1);
        var (locator, tally, exact) = Prepare(scene);
        Point[] observers =
        [
            .. Enumerable.Range(0, 5).Select(
                i => new Point((scene.Bounds.Width / 2) + (i * 1e-5), scene.Bounds.Height / 2)),
        ];
        var place = locator.Locate(observers[0]);
        Assert.All(observers, p => Assert.Equal(place.HalfEdge / 3, locator.Locate(p).HalfEdge / 3));

        tally.Begin(listing: false);
        int unsure = new PacketExpansion(locator.Mesh).Run(observers, place.HalfEdge, tally);
        Assert.Equal(givesUp, unsure == -1);
        Assert.Equal(givesUp, CheckTrusted(observers, unsure, tally, exact.Count) == 0);
    }

    [Fact]
    public void ABatchInAMeshTooLargeForTheCacheIsCountedAsItsMembersAreOneByOne()
    {
        var scene = SceneGenerator.B(170_000, seed: 1);
        var (visibility, observers) =
            (new Visibility(scene, new() { Engine = Engine.Expansion }), Shapes.Observers(scene, 5000));
        Assert.Equal(observers.Select(visibility.Count), visibility.CountAll(observers, null, Cancellation));
    }

    private static (PointLocator Locator, Tally Tally, Visibility Exact) Prepare(Scene scene) =>
        (new(Triangulation.Build(scene.SegmentArray, long.MaxValue, Cancellation)),
            new(new TargetSet(scene, CountBy.Segments, null)), new(scene, new() { Engine = Engine.Sweep }));

    /// <summary>
    /// The test's observers, and points between each two: many share a triangle, and many are in line with vertices.
    /// </summary>
    private static Point[] Crowd(Degenerate test) =>
        [
            .. from p in test.Observers
                from q in test.Observers
                from share in (double[])[0.5, 0.3]
                select new Point(p.X + ((q.X - p.X) * share), p.Y + ((q.Y - p.Y) * share)),
        ];

    /// <summary>Checks the count of each observer that is not in doubt, and returns their number.</summary>
    private static int CheckTrusted(Point[] observers, int unsure, Tally tally, Func<Point, int> expected)
    {
        int[] trusted = [.. Enumerable.Range(0, observers.Length).Where(i => (unsure & (1 << i)) == 0)];
        Assert.All(trusted, i => Assert.Equal(expected(observers[i]), tally.Counts[i]));
        return trusted.Length;
    }
}
