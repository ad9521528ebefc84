using Viscount.Queries;
using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class VisibilityTests
{
    private static readonly Scene Town = SceneGenerator.C(900, 1);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void EverySegmentBlocksButOnlyTargetsCount()
    {
        foreach (var test in Degenerate.Cases(100))
        {
            var scene = Scene.WithObjects(
                test.Segments, Enumerable.Range(0, test.Segments.Length).Select(s => s % 4), ["a", "b", "c", "d"]);
            int[] odd = [.. Enumerable.Range(0, test.Segments.Length).Where(s => s % 2 == 1)], chosen = [0, 2, 3];
            Visibility segments = new(scene, new() { Targets = odd });
            Visibility objects = new(scene, new() { By = CountBy.Objects, Targets = [3, 0, 2, 3] });
            Assert.Equal((odd.Length, 3), (segments.TargetCount, objects.TargetCount));
            objects.Prepare(Cancellation);
            foreach (var p in test.Observers)
            {
                int[] seen = test.Oracle(p), seenObjects = [.. chosen.Intersect(seen.Select(s => s % 4))];
                test.Check(p, seen.Intersect(odd), segments.Visible(p));
                test.Check(p, seenObjects, objects.Visible(p));
                test.Check(p, seenObjects, chosen.Where(o => objects.Sees(p, o)));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [NotEmulated("9,000 observers for each number of threads.")]
    public void ABatchAnswersInTheObserversOrderOnAnyNumberOfThreads(int threads)
    {
        var visibility = new Visibility(Town);
        var observers = Shapes.Observers(Town, 9000);
        var progress = new Recorder();
        int[] counts = visibility.CountAll(observers, new() { Threads = threads, Progress = progress }, Cancellation);
        Assert.Equal(observers.Select(visibility.Count), counts);
        Assert.Equal(
            observers[..99].Select(visibility.Visible),
            visibility.VisibleAll(observers.AsSpan(..99), new() { Threads = threads }, Cancellation));
        Assert.Equal(progress.Reports.Order(), progress.Reports);
        Assert.Equal(observers.Length, progress.Reports[^1]);
    }

    [Fact]
    public void ABatchIsPartedAmongThreadsEvenOnAFewUprightLinesAndRefusesAnyBadObserver()
    {
        var visibility = new Visibility(Town);
        var options = new BatchOptions { Threads = 3 };
        Point[] observers =
            [.. Shapes.Observers(Town, 13_000).Select((p, i) => new Point(i % 9 == 0 ? 7.5 : 2.5, p.Y))];
        Assert.Equal(observers.Select(visibility.Count), visibility.CountAll(observers, options, Cancellation));
        foreach (var bad in (Point[])[
            new(double.NaN, 1), new(double.PositiveInfinity, 1), new(1, double.NegativeInfinity),
        ])
        {
            observers[^1] = bad;
            Assert.Throws<ArgumentOutOfRangeException>(() => visibility.CountAll(observers, options, Cancellation));
        }
    }

    [Fact]
    public void SlabsShareARasterAboutEqually()
    {
        Point[] cells = [.. Enumerable.Range(0, 256 * 256).Select(i => new Point(i % 256, i / 256))];
        Assert.All(
            Slab.Cut(cells, 4),
            slab => Assert.InRange(
                cells.Count(p => slab.Low <= p.X && p.X < slab.High), cells.Length / 6, cells.Length / 3));
    }

    [Fact]
    public void ABatchStopsWhenCancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Recorder(source.Cancel);
        Assert.Throws<OperationCanceledException>(() =>
            new Visibility(Town).CountAll(Shapes.Observers(Town, 9000), new() { Progress = progress }, source.Token));
        Assert.True(progress.Reports[^1] < 9000);
    }

    [Fact]
    public void CountsStayRightWhenTheStampsWrapRound()
    {
        var visibility = new Visibility(
            new Scene([new(0, 1, 1, 1), new(0, 1, 1, 1), new(0, 2, 1, 2)]), new() { Engine = Engine.Expansion });
        Assert.All(
            Enumerable.Range(0, 70_000),
            i => Assert.Equal(i % 1000 == 0 ? 1 : 2, visibility.Count(new(0.5, i % 1000 == 0 ? 3 : 0))));
    }

    [Theory]
    [InlineData(Engine.Auto, Rule.Stretch)]
    [InlineData(Engine.Expansion, Rule.Point)]
    [InlineData(Engine.Sweep, Rule.Stretch)]
    [InlineData(Engine.Sweep, Rule.Point)]
    public void ACountAllocatesNothingOnceWarm(Engine engine, Rule rule)
    {
        var scene = new Scene(Shapes.Make("lattice", 30));
        var visibility = new Visibility(scene, new() { Engine = engine, Rule = rule });
        var observers = Shapes.Observers(scene, 200);
        visibility.Prepare(Cancellation);
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            foreach (var p in observers)
            {
                visibility.Count(p);
                visibility.Sees(p, 3);
            }
        }));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1.1e150)]
    public void CoordinatesOutOfRangeAreRefused(double x)
    {
        Assert.Throws<ArgumentException>(() => new Scene([new(0, 0, x, 1)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Visibility(Town).Count(new(x, 0)));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => new Visibility(Town).CountAll([default, new(0, x)], null, Cancellation));
    }

    [Fact]
    public void UnknownTargetsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new Visibility(Town, new() { Targets = [900] }));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => new Visibility(Town, new() { Targets = [1] }).Sees(default, 2));
    }

    private sealed class Recorder(Action? onReport = null) : IProgress<int>
    {
        public List<int> Reports { get; } = [];

        public void Report(int value)
        {
            Reports.Add(value);
            onReport?.Invoke();
        }
    }
}
