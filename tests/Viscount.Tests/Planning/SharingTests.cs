using Viscount.Planning;

namespace Viscount.Tests.Planning;

/// <summary>Whatever answers is asked in one way, and all that is made from one visibility shares its total.</summary>
public class SharingTests
{
    private static readonly Scene Rooms = SceneGenerator.B(36, 1);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public static TheoryData<string> Kinds => [.. IndexOptions.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnIndexOfAnyKindAnswersAsItsSceneDoesBeforeAndAfterSaving(string kind)
    {
        var options = new VisibilityOptions { Targets = [1, 5, 8, 13, 21, 34] };
        var oracle = new Visibility(Rooms, options with { Engine = Engine.Brute });
        var built = new Visibility(Rooms, options).BuildIndex(new() { Kind = kind, Slack = 2 }, Stop);
        using var file = new MemoryStream();
        built.WriteIndex(file);
        file.Position = 0;
        using var index = SceneIndex.Open(file, "rooms");
        Point[] points = [.. Enumerable.Range(0, 49).Select(i => new Point(i % 7, i / 7 * 0.9)), Rooms.Segments[5].A];

        foreach (var asked in new[] { built, new Visibility(index.Scene).WithIndex(index, Stop) })
        {
            Assert.Equal(kind, asked.IndexKind);
            Assert.Equal(options.Targets, asked.Targets);
            foreach (var view in new View[] { default, new() { Range = 2 }, new() { Fov = 100 } })
            {
                int[][] expected = oracle.VisibleAll(points, [view], null, Stop);
                Assert.Equal(expected, asked.VisibleAll(points, [view], null, Stop));
                Assert.Equal(expected, points.Select(point => asked.Visible(point, view)));
                Assert.Equal(expected.Select(list => list.Length), asked.CountAll(points, [view], null, Stop));
                Assert.All(
                    expected.Zip(asked.EstimateAll(points, [view], cancellation: Stop)),
                    pair => Assert.InRange(pair.First.Length / 6.0, pair.Second.Low, pair.Second.High));
            }
        }
    }

    [Fact]
    public void ChoicesOfTargetsThatTakeTurnsKeepTheirOwnAnswersAndAllocateNothing()
    {
        var all = new Visibility(Rooms);
        Visibility[] choices = [all.WithTargets(CountBy.Segments, [2, 3, 14, 15, 20]), all];
        var (at, buffer) = (new Point(2.5, 2.4), new IsovistBuffer());
        int[] seen = new Visibility(Rooms, new() { Engine = Engine.Brute }).Visible(at);
        void Frame()
        {
            foreach (var choice in choices)
            {
                choice.IsovistInto(at, buffer);
            }
        }

        Assert.All(choices, choice => Assert.Equal(seen.Intersect(choice.Targets), choice.Isovist(at).Targets));
        Frame();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Frame();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void NewTargetsForEachQueryStillLeadToAMesh()
    {
        var all = new Visibility(SceneGenerator.B(10_000, 1));
        for (int i = 0; i < 100; i++)
        {
            all.WithTargets(CountBy.Segments, [i]).Count(new(50.5, i));
        }

        Assert.True(all.IsPrepared);
    }

    [Fact]
    public void ALiveScenesVisibilityFollowsItsChangesForAnyTargets()
    {
        var live = new LiveScene(new(new Scene([new(-9, 5, 9, 5), new(-9, -5, 9, -5)])), Stop);
        var north = live.Visibility.WithTargets(CountBy.Segments, [0]);
        Assert.Equal([0], north.Visible(default));

        foreach (int movers in new[] { 1, 700, 2 })
        {
            live.SetMovers([.. Enumerable.Range(1, movers).Select(i => new Segment(-99, i / 999.0, 99, i / 999.0))]);
            var exposure = new Exposure(north);
            exposure.Add([new(0, 0), new(0, 4)], cancellation: Stop);

            Assert.Equal([2], north.Visible(default));
            Assert.Equal(movers + 1, north.TargetCount);
            Assert.Equal((1, 3), (exposure.Counts[0], exposure.Counts.Sum()));
        }
    }

    [Fact]
    public void TheMemoryLimitBoundsTheTotal()
    {
        var scene = SceneGenerator.C(10_000, 1);
        Point[] candidates = Cover.Candidates(MapGrid.OfCellSize(scene, 4));
        var visibility = new Visibility(scene, new() { MemoryLimit = 4_500_000 });
        var sweeping = new Visibility(scene, new() { MemoryLimit = 4_500_000, Engine = Engine.Sweep });
        visibility.Prepare(Stop);

        // The mesh and the cover's lists each fit alone.
        Assert.InRange(visibility.Bytes, 1_500_000, 4_500_000);
        Assert.Single(Cover.Find(sweeping, candidates, [], new() { Most = 1 }, null, Stop).Chosen);
        var refusal = Assert.Throws<MemoryLimitException>(() => Cover.Find(visibility, candidates, cancellation: Stop));
        Assert.Equal(4_500_000, refusal.LimitBytes);
        Assert.Contains("already built", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnIndexCountsTowardsTheTotalOnlyWhileItIsKept()
    {
        var visibility = new Visibility(SceneGenerator.B(10_000, 1), new() { MemoryLimit = 1_000_000 });
        var walk = new IndexOptions { Sample = new() { Layout = Layout.Walk } };
        List<Visibility> kept = [];

        for (int i = 0; i < 20; i++)
        {
            Assert.Equal("sample", visibility.BuildIndex(walk, Stop).IndexKind);
        }

        Assert.Throws<MemoryLimitException>(
            () => kept.AddRange(Enumerable.Range(0, 20).Select(_ => visibility.BuildIndex(walk, Stop))));
        Assert.InRange(kept.Count, 2, 19);
    }

    [Fact]
    public async Task AThreadThatWaitsForAnothersBuildCanBeCancelled()
    {
        var structures = Structures.Of(Rooms, null);
        using var impatient = new CancellationTokenSource();

        // This stands for another thread's build, which never ends.
        await structures.Gate.WaitAsync(Stop);
        var waiting = Task.Run(() => structures.Locator(impatient.Token), Stop);
        await impatient.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        structures.Gate.Release();
        Assert.NotNull(structures.Locator(Stop));
    }

    [Fact]
    public void EachMeasureAgreesWithItsOwnQuestion()
    {
        var (flat, at) = (new Visibility(Rooms), new Point(2.5, 2.4));
        var tall = new Visibility(Rooms.WithHeights(Enumerable.Repeat(3.0, 36)));
        var sampled = flat.BuildIndex(new(), Stop);
        var expected = new Dictionary<string, (Visibility Asked, double Value)>
        {
            ["count"] = (flat, flat.Count(at)),
            ["estimate"] = (sampled, flat.Count(at)),
            ["area"] = (flat, flat.Isovist(at).Area),
            ["perimeter"] = (flat, flat.Isovist(at).Perimeter),
            ["svf"] = (tall, tall.Sky(at).SkyViewFactor),
            ["open_sky"] = (tall, tall.Sky(at).OpenSky),
        };

        Assert.All(expected, each => Assert.Equal(
            [each.Value.Value], each.Value.Asked.MeasureAll(Measure.Named(each.Key), [at], cancellation: Stop)));
    }
}
