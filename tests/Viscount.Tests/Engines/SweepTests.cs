using Viscount.Engines;
using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class SweepTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void VectorsProjectAsScalarsDo(int bits)
    {
        // Portable vectors run everywhere, in software if need be.
        Assert.SkipUnless(bits == 128 || Projection.Supports(bits), $"This processor has no {bits}-bit vectors.");
        Projection vector = new() { Bits = bits }, scalar = new() { Bits = 0 };
        static IEnumerable<(int, int, int, int)> Columns(Projection p, int count) =>
            Enumerable.Range(0, count).Select(
                i => p.Nears[i] < 0 ? (0, 0, -1, p.Fars[i]) : (p.AnglesA[i], p.AnglesB[i], p.Nears[i], p.Fars[i]));
        foreach (var test in Degenerate.Cases(100, maxSegments: 70))
        {
            foreach (var p in test.Observers)
            {
                vector.Fill(test.Segments, p);
                scalar.Fill(test.Segments, p);
                Assert.Equal(Columns(scalar, test.Segments.Length), Columns(vector, test.Segments.Length));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    [InlineData("a")]
    [InlineData("b")]
    [InlineData("c")]
    [NotEmulated("Up to 4,900 segments.")]
    public void TheSweepAndTheAutomaticEngineAgreeWithExpansionOnLargerScenes(string shape)
    {
        var scene = shape switch
        {
            "a" => SceneGenerator.A(4900, 1),
            "b" => SceneGenerator.B(4900, 1),
            "c" => SceneGenerator.C(4900, 1),
            _ => new Scene(Shapes.Make(shape, 300)),
        };
        Point[] observers = [.. Shapes.Observers(scene, 40), new(3e7, 1), new(-1e9, 1e9), new(-5e5, 30)];
        foreach (var rule in Enum.GetValues<Rule>())
        {
            Visibility With(Engine engine) => new(scene, new() { Engine = engine, Rule = rule });
            int[][] expected = With(Engine.Expansion).VisibleAll(observers, null, Cancellation);
            Assert.Equal(expected, With(Engine.Sweep).VisibleAll(observers, null, Cancellation));
            Assert.Equal(
                expected.Select(seen => seen.Length), With(Engine.Sweep).CountAll(observers, null, Cancellation));
            var auto = With(Engine.Auto);
            auto.Prepare(Cancellation);
            Assert.Equal(expected.Select(seen => seen.Length), auto.CountAll(observers, null, Cancellation));
            Assert.Equal(expected, observers.Select(auto.Visible));

            var (random, test) = (new SplitMix(1), new Degenerate(1, scene.SegmentArray, observers));
            var views = Array.ConvertAll(observers, p => test.DrawView(p, Units.Planar, ref random));
            expected = With(Engine.Expansion).VisibleWithin(observers, views, null, Cancellation);
            Assert.Equal(expected, With(Engine.Sweep).VisibleWithin(observers, views, null, Cancellation));
            Assert.Equal(expected.Select(seen => seen.Length), auto.CountWithin(observers, views, null, Cancellation));
        }
    }

    [Fact]
    public void ArcsTooDeepForTheFilterLateInTheTurnCountNothingTwice()
    {
        // The first blocks of arcs are judged before the walls to the south, which all overlap, make the filter give
        // up.
        var scene = new Scene([
            .. SceneGenerator.A(2500, 1).SegmentArray,
            .. Enumerable.Range(0, 400).Select(i => new Segment(10 + (i * 0.01), -2 - i, 30 + (i * 1.5), -2 - i)),
        ]);
        int Count(Engine engine) => new Visibility(scene, new() { Engine = engine }).Count(new(20.3, -1));
        Assert.Equal(Count(Engine.Expansion), Count(Engine.Sweep));
    }

    [Fact]
    [NotEmulated("150,000 segments.")]
    public void AFarObserverOfALargeSceneIsSweptRightWithinTheStatedScratchSpace()
    {
        var (scene, far) = (SceneGenerator.A(150_000, 1), new Point(-4e4, -3e4));
        var sweep = new Visibility(scene, new() { Engine = Engine.Sweep });
        long before = GC.GetAllocatedBytesForCurrentThread();
        int count = sweep.Count(far);
        Assert.InRange(
            GC.GetAllocatedBytesForCurrentThread() - before, 0, (Sweep.BytesPerSegment + sizeof(uint)) * 150_000);
        Assert.Equal(new Visibility(scene, new() { Engine = Engine.Expansion }).Count(far), count);
    }

    [Fact]
    [NotEmulated("150,000 segments.")]
    public void AShortRangeIsSweptWithoutScratchSpaceForTheWholeScene()
    {
        var (scene, observer, view) = (SceneGenerator.A(150_000, 1), new Point(99.3, 80.1), new View { Range = 5 });
        var sweep = new Visibility(scene, new() { Engine = Engine.Sweep, MemoryLimit = 2_000_000 });
        long before = GC.GetAllocatedBytesForCurrentThread();
        int[] seen = sweep.Visible(observer, view);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
        Assert.Equal(new Visibility(scene, new() { Engine = Engine.Expansion }).Visible(observer, view), seen);
    }

    [Fact]
    public void AnArcOfNoWidthAtTheEndOfTheTurnIsNotTakenForHidden() =>
        Assert.Equal(
            [0, 1],
            new Visibility(new Scene([new(0, 0, 1, -2), new(1, 0, -1, -2)]), new() { Engine = Engine.Sweep }).Visible(
                new(-1e15, 1)));

    [Fact]
    public void TheAutomaticEngineBuildsAMeshOnlyWhereItPays()
    {
        static bool Builds(Scene scene, int observers, bool oneByOne = false)
        {
            var visibility = new Visibility(scene);
            var all = Shapes.Observers(scene, observers);
            Assert.Equal(
                observers,
                (oneByOne
                    ? Array.ConvertAll(all, visibility.Count)
                    : visibility.CountAll(all, null, Cancellation)).Length);
            return visibility.Bytes > 0;
        }

        Scene open = SceneGenerator.A(4900, 1), rooms = SceneGenerator.B(4900, 1);
        Assert.Equal(
            [false, true, true, false],
            [Builds(rooms, 1), Builds(rooms, 200), Builds(rooms, 200, oneByOne: true), Builds(open, 200)]);
    }

    [Fact]
    public void WhereNoMeshFitsTheAutomaticEngineSweepsAndWhereNothingFitsItRefuses()
    {
        var scene = new Scene(Shapes.Make("heap", 400));
        var observers = Shapes.Observers(scene, 100);
        int[] Counts(Engine engine, long limit) =>
            new Visibility(scene, new() { Engine = engine, MemoryLimit = limit }).CountAll(
                observers, null, Cancellation);
        Assert.Equal(Counts(Engine.Expansion, long.MaxValue), Counts(Engine.Auto, 200_000));
        Assert.Throws<MemoryLimitException>(() => Counts(Engine.Expansion, 200_000));
        Assert.Throws<MemoryLimitException>(() => Counts(Engine.Auto, 2000));
    }
}
