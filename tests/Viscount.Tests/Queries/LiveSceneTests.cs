using Viscount.Geometry;
using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class LiveSceneTests
{
    private static readonly Scene Room =
        new([new(0, 0, 4, 0), new(4, 0, 4, 4), new(4, 4, 0, 4), new(0, 4, 0, 0), new(6, 1, 6, 3)]);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ListsAndCountsFollowTheOracleThroughRandomChanges()
    {
        foreach (var (test, live, p, view) in Frames(300, 10))
        {
            int[] expected = new Visibility(Afresh(live, p), new() { Engine = Engine.Brute }).Visible(p, view);
            test.Check(p, expected, live.Visible(p, view));
            test.Check(p, [expected.Length], [live.Count(p, view)]);
        }
    }

    [Fact]
    public void BatchesAnswerAsSingleCallsDo()
    {
        foreach (var (test, live, _, view) in Frames(60, 30))
        {
            Assert.Equal(
                test.Observers.Select(p => live.Visible(p, view)),
                live.VisibleWithin(test.Observers, [view], null, Cancellation));
        }
    }

    [Fact]
    public void RaysAndLinesOfSightAreThoseOfASceneBuiltAfresh()
    {
        foreach (var (test, live, p, _) in Frames(400, 12))
        {
            var fresh = new Visibility(Afresh(live, p));
            foreach (var q in test.Observers.Concat(test.Segments.Select(s => s.A)))
            {
                Assert.Equal(
                    (test.Seed, p, q, fresh.HasLineOfSight(p, q)), (test.Seed, p, q, live.HasLineOfSight(p, q)));
                if (new Point(q.X - p.X, q.Y - p.Y) is { IsInRange: true } d && !d.Is(default))
                {
                    Assert.Equal((test.Seed, p, d, fresh.FirstHit(p, d)), (test.Seed, p, d, live.FirstHit(p, d)));
                }
            }
        }
    }

    [Fact]
    public void IsovistsAreThoseOfASceneBuiltAfresh()
    {
        foreach (var (test, live, p, view) in Frames(800, 16).Where(frame => frame.Test.Seed % 8 < 3))
        {
            var (expected, actual) = (new Visibility(Afresh(live, p)).Isovist(p, view), live.Isovist(p, view));
            test.Check(p, expected.Targets, actual.Targets);

            // Measures come from rounded corners, which say nothing from very far off or within a range of a few ulps.
            if (Math.Abs(p.X) < 100 && view.Range is not < 1e-9)
            {
                Assert.Equal(expected.Degrees, actual.Degrees, (a, b) => Math.Abs(a - b) < 1e-5);
                Assert.Equal(expected.Area, actual.Area, 1e-6 * (1 + expected.Area));
                Assert.Equal(expected.IsCut, actual.IsCut);
            }
        }
    }

    [Fact]
    public void MoversAreNumberedAfterTheObjectsAndAreAlwaysTargets()
    {
        var scene = Scene.WithObjects(Room.Segments.ToArray(), [0, 1, 0, 0, 2], ["walls", "door", "chest"]);
        var shared = new Visibility(scene, new() { By = CountBy.Objects, Targets = [1, 2] });
        LiveScene first = new(shared, Cancellation), second = new(shared, Cancellation);
        first.SetObjectBlocking(1, Blocking.None);
        first.SetMovers([new(1, 1, 1, 3), new(-1, 1, -1, 3)]);
        Assert.Equal(
            [[2, 3], [1], [1]], [first.Visible(new(2, 2)), second.Visible(new(2, 2)), shared.Visible(new(2, 2))]);
        Assert.Equal((4, true, false), (first.TargetCount, first.Sees(new(2, 2), 3), first.Sees(new(2, 2), 4)));
        Assert.Throws<ArgumentOutOfRangeException>(() => first.Sees(new(2, 2), 5));
        first.SetMovers([.. Enumerable.Repeat(new Segment(3, 1, 3, 3), 1000)]);
        Assert.Equal(Enumerable.Range(3, 1000), first.Visible(new(2, 2)));
    }

    [Fact]
    public void InAClosedRoomAMoverOnAWallIsSeenAndOneJustOutsideIsNot()
    {
        var live = new LiveScene(new(Room), Cancellation);
        double past = Math.BitIncrement(4);
        live.SetMovers([new(4, 1, 4, 2), new(past, 1, past, 2), new(0, 1, 0, 2), new(1, 0, 2, 0), new(1, 4, 9, 4)]);
        Assert.Equal([0, 1, 2, 3, 5, 7, 8, 9], live.Visible(new(2, 2)));
    }

    [Fact]
    public void AScenesOwnOpenDoorHoldsForEveryQuestionAndCanBeShut()
    {
        var scene = Room.WithBlocking([0, Blocking.None, 0, 0, 0]);
        var shared = new Visibility(scene);
        var live = new LiveScene(shared, Cancellation);
        Assert.Equal([0, 2, 3, 4], shared.Visible(new(2, 2)));
        Assert.Equal([0, 2, 3, 4], live.Visible(new(2, 2)));
        Assert.Equal([0, 2, 3, 4], shared.Route([new(2, 2), new(3, 2)], Cancellation).Visible(0));
        live.SetBlocking(1, Blocking.Both);
        Assert.Equal([0, 1, 2, 3], live.Visible(new(2, 2)));
    }

    [Fact]
    public void AnIndexKeepsOpenDoorsOpen()
    {
        var scene = new Scene([.. Room.Segments[..4], new(6, 1, 9, -3)])
            .WithBlocking([0, Blocking.None, 0, 0, Blocking.None]);
        Point[] observers = [new(2, 2), new(8, 2), new(2, -1)];
        string path = Path.GetTempFileName();
        ExactPartition.Build(scene, null, Cancellation).Save(path);
        Assert.Equal([3, 3, 1], observers.Select(ExactPartition.Open(path).Count));
        LookupPartition.Build(scene, null, Cancellation).Save(path);
        Assert.Equal([3, 3, 1], observers.Select(LookupPartition.Open(path).Count));
        File.Delete(path);
    }

    [Fact]
    public void AOneWayWallIsFollowedOrRefusedButNeverIgnored()
    {
        var scene = Room.WithBlocking([0, Blocking.Right, 0, 0, 0]);
        var visibility = new Visibility(scene).WithTargets(CountBy.Segments, [1, 4]);
        Assert.Equal([[4], [1, 4]], visibility.VisibleAll([new(2, 2), new(5, 2)], null, Cancellation));
        Assert.All(
            new Func<object>[]
            {
                () => visibility.Route([], Cancellation),
                () => new Visibility(scene, new() { Rule = Rule.Point }),
                () => new Visibility(scene.WithHeights([1, 1, 1, 1, 1])),
                () => ExactPartition.Build(scene, null, Cancellation),
                () => Estimator.Build(scene, null, null, Cancellation),
                () => VisibilityGraph.Build(scene, null, Cancellation),
            },
            ask => Assert.Throws<ConflictException>(ask));
    }

    [Fact]
    public void AFrameAllocatesNothing()
    {
        var (live, isovist, seen) = (new LiveScene(new(Room), Cancellation), new IsovistBuffer(), new int[8]);
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            live.SetObjectBlocking(1, Blocking.Right);
            live.SetMovers([new(3, 1, 5, -1), new(1, 1, 1, 3), new(1, 1, 1, 2)]);
            live.VisibleInto(new(2, 2), seen);
            live.IsovistInto(new(2, 2), isovist, new() { Fov = 300, Range = 3 });
            _ = (isovist.Degrees.Length, live.FirstHit(new(2, 2), new(-1, 0)),
                live.HasLineOfSight(new(2, 2), new(5, 2)));
        }));
    }

    /// <summary>
    /// The scene that an observer has. Segments that do not block leave points, which keep the bounds.
    /// </summary>
    private static Scene Afresh(LiveScene live, Point p)
    {
        Segment[] segments = [.. live.Scene.Segments, .. live.Movers];
        Blocking[] blocking = [.. live.Blocking, .. new Blocking[live.Movers.Length]];
        return new(segments.Select((s, i) => (blocking[i], Predicates.Orient(s.A, s.B, p))
            is (Blocking.Both, _) or (Blocking.Left, 1) or (Blocking.Right, -1) ? s : new Segment(s.A, s.A))
            .Concat(segments.Select(s => new Segment(s.B, s.B))));
    }

    /// <summary>Half of each scene stands still and is switched at random. Movers come from all of it.</summary>
    private static IEnumerable<(Degenerate Test, LiveScene Live, Point Observer, View View)> Frames(int cases, int size)
    {
        foreach (var test in Degenerate.Cases(cases, size))
        {
            var (random, walls) = (new SplitMix((ulong)test.Seed), (test.Segments.Length + 1) / 2);
            var live = new LiveScene(new(new(test.Segments[..walls])), Cancellation);
            foreach (var p in test.Observers)
            {
                for (int changes = random.Next(4); changes > 0 && walls > 0; changes--)
                {
                    live.SetBlocking(random.Next(walls), (Blocking)random.Next(4));
                }

                var movers = new Segment[random.Next(3) == 0 ? 0 : random.Next(test.Segments.Length + 1)];
                for (int i = 0; i < movers.Length; i++)
                {
                    movers[i] = test.Segments[random.Next(test.Segments.Length)];
                }

                live.SetMovers(movers);
                yield return (test, live, p,
                    random.Next(2) == 0 ? default : test.DrawView(p, Units.Planar, ref random));
            }
        }
    }
}
