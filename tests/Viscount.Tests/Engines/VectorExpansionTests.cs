using System.Numerics;
using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class VectorExpansionTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("heap")]
    [InlineData("circle")]
    [InlineData("sheared")]
    [InlineData("lattice")]
    public void AWavefrontAndItsUndecidedWindowsGiveTheWindowsOfTheExactExpansion(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 150));
        var (locator, tally, _) = Prepare(scene);
        var (vectors, exact) = (new ViewExpansion(locator, Units.Planar, Rule.Stretch), new ExactExpansion(locator));
        foreach (var p in Shapes.Observers(scene, 400))
        {
            var expected = new WindowLister([]);
            exact.Look(p, locator.Locate(p), ref expected);
            tally.Begin(listing: false);
            vectors.Trace(p, default, tally);
            var found = vectors.Windows;
            Assert.Equal(
                expected.Windows.OrderBy(w => w.Right),
                Enumerable.Range(0, found.Count).Select(row => found[row]).OrderBy(w => w.Right));
        }
    }

    [Fact]
    public void AViewThatLeavesTheConvexHullEndsThere()
    {
        var (locator, tally, _) = Prepare(new Scene(Shapes.Make("parallel", 2000)));
        var (expansion, p) = (new ViewExpansion(locator, Units.Planar, Rule.Stretch), new Point(700, 1000.25));
        tally.Begin(listing: false);
        expansion.Begin(tally);
        expansion.Add(p, locator.Locate(p), default);
        Assert.True(expansion.Run(steps: 6));
        Assert.Equal(2, tally.Counts[0]);
    }

    [Fact]
    public void AWavefrontLeavesUndecidedOnlyTheWindowWithATie()
    {
        // From the origin, the ends (2, 2) and (4, 4) are in line. From a little higher, no two are.
        var (locator, _, _) =
            Prepare(new([new(2, 2, 3, 1), new(4, 4, 3, 6), new(-1, 3, -2, -1.5), new(-1, -3, 3, -2.5)]));
        int Undecided(Point p)
        {
            var (wavefront, around, points) =
                (new Wavefront(locator.Mesh), new List<Window>(), locator.Mesh.Vertices.Points);
            Point Towards(int vertex) => new(points[vertex].X - p.X, points[vertex].Y - p.Y);
            int observer = wavefront.AddObserver(p);
            Window.Around(locator.Mesh, locator.Locate(p), around);
            around.ForEach(window => wavefront.Add(window, observer, Towards(window.Right), Towards(window.Left)));
            while (wavefront.Current.Count > 0)
            {
                wavefront.Advance(steps: 1);
            }

            return wavefront.Undecided.Count;
        }

        Assert.Equal((1, 0), (Undecided(default), Undecided(new(0, 0.01))));
    }

    [Fact]
    [AllSeeds]
    public void APacketAgreesWithTheOracleWhereverItIsSure()
    {
        int trusted = 0, doubted = 0;
        foreach (var test in Degenerate.Cases(80))
        {
            var (locator, tally, _) = Prepare(test.Scene);
            var packets = new PacketExpansion(locator.Mesh);
            var inside = Crowd(test).Where(p => locator.Locate(p).Contact == Contact.Inside);
            foreach (var observers in inside.GroupBy(p => locator.Locate(p).HalfEdge / 3)
                .Select(group => group.Take(PacketExpansion.Lanes).ToArray()))
            {
                tally.Begin(listing: false);
                var answered = packets.Run(observers, locator.Locate(observers[^1]).HalfEdge, tally);
                trusted += CheckTrusted(observers, answered, tally, p => test.Oracle(p).Length);
                doubted += observers.Length - BitOperations.PopCount((uint)answered.Bits);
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
    [InlineData(900, 5, false)]
    [InlineData(900, 9, false)]
    [InlineData(900, 16, false)]
    [InlineData(160_000, 5, true)]
    public void APacketGrowsWithAnOpenViewUntilItGivesUp(int segments, int size, bool givesUp)
    {
        var scene = SceneGenerator.A(segments, seed: 1);
        var (locator, tally, exact) = Prepare(scene);
        Point[] observers =
        [
            .. Enumerable.Range(0, size).Select(
                i => new Point((scene.Bounds.Width / 2) + (i * 1e-5), scene.Bounds.Height / 2)),
        ];
        var place = locator.Locate(observers[0]);
        Assert.All(observers, p => Assert.Equal(place.HalfEdge / 3, locator.Locate(p).HalfEdge / 3));

        tally.Begin(listing: false);
        var answered = new PacketExpansion(locator.Mesh).Run(observers, place.HalfEdge, tally);
        Assert.Equal(givesUp, answered == ObserverSet.None);
        Assert.Equal(givesUp, CheckTrusted(observers, answered, tally, exact.Count) == 0);
    }

    [Fact]
    [NotEmulated("170,000 segments.")]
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
    private static int CheckTrusted(Point[] observers, ObserverSet answered, Tally tally, Func<Point, int> expected)
    {
        int[] trusted = [.. Enumerable.Range(0, observers.Length).Where(answered.Contains)];
        Assert.All(trusted, i => Assert.Equal(expected(observers[i]), tally.Counts[i]));
        return trusted.Length;
    }

    private readonly record struct WindowLister(List<Window> Windows) : ExactExpansion.IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window)
        {
            Windows.Add(window);
            return true;
        }

        public void Vertex(int halfEdge)
        {
        }
    }
}
