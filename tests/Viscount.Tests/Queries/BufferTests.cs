using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class BufferTests
{
    private static readonly View[] Views =
        [default, new() { Range = 1.5 }, new() { Range = 2, Bearing = 30, Fov = 200 }];

    [Theory]
    [InlineData(Rule.Stretch)]
    [InlineData(Rule.Point)]
    public void TheFormsThatFillABufferGiveTheAnswersOfThoseThatAllocate(Rule rule)
    {
        var buffer = new IsovistBuffer();
        foreach (var test in Degenerate.Cases(160, maxSegments: 20))
        {
            var visibility = new Visibility(test.Scene, new() { Rule = rule });
            var view = Views[test.Seed % Views.Length];
            int[] counts = new int[test.Observers.Length], targets = new int[visibility.TargetCount];
            visibility.CountAllInto(test.Observers, counts, [view]);
            foreach (var (i, p) in test.Observers.Index())
            {
                var isovist = visibility.Isovist(p, view);
                visibility.IsovistInto(p, buffer, view);
                Assert.Equal(visibility.Count(p, view), counts[i]);
                Assert.Equal(visibility.Visible(p, view), targets[..visibility.VisibleInto(p, targets, view)]);
                Assert.Equal(isovist.Outline, buffer.Outline.ToArray());
                Assert.Equal(isovist.Targets, buffer.Targets.ToArray());
                Assert.Equal(isovist.Degrees, buffer.Degrees.ToArray());
                Assert.Equal(
                    (isovist.Area, isovist.Perimeter, isovist.IsCut), (buffer.Area, buffer.Perimeter, buffer.IsCut));
            }
        }
    }

    [Fact]
    public void AShortBufferGetsTheFirstTargetsAndTheCountOfAll()
    {
        var visibility = new Visibility(new Scene(Shapes.Make("circle", 9)));
        int[] targets = new int[4];
        Assert.Equal(9, visibility.VisibleInto(default, targets));
        Assert.Equal([0, 1, 2, 3], targets);
        Assert.Throws<ArgumentOutOfRangeException>(() => visibility.CountAllInto([default, default], new int[1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => visibility.FirstHitsInto(default, [new(1, 0)], []));
    }

    [Fact]
    public void EachRayOfAFanHasItsOwnHit()
    {
        var visibility = new Visibility(new Scene([new(1, -1, 1, 1), new(-1, 2, 1, 2)]));
        var hits = new Hit?[3];
        visibility.FirstHitsInto(default, [new(2, 1), new(-1, 0), new(0, 5)], hits);
        Assert.Equal([new Hit(new(1, 0.5), 0), null, new Hit(new(0, 2), 1)], hits);
    }

    [Theory]
    [InlineData(Rule.Stretch, CountBy.Segments)]
    [InlineData(Rule.Stretch, CountBy.Objects)]
    [InlineData(Rule.Point, CountBy.Segments)]
    public void AFrameAllocatesNothingOnceWarm(Rule rule, CountBy by)
    {
        Segment[] walls = [.. Shapes.Make("lattice", 30), .. Shapes.Make("lattice", 30)];
        var scene = Scene.WithObjects(walls, walls.Select((_, s) => s % 3), ["a", "b", "c"]);
        var visibility = new Visibility(scene, new() { Rule = rule, By = by });
        var (observers, isovist, hits) = (Shapes.Observers(scene, 200), new IsovistBuffer(), new Hit?[2]);
        int[] numbers = new int[observers.Length];
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            foreach (var view in Views)
            {
                visibility.CountAllInto(observers, numbers, [view]);
                foreach (var p in observers)
                {
                    visibility.VisibleInto(p, numbers, view);
                    visibility.IsovistInto(p, isovist, view);
                    _ = isovist.Degrees;
                    visibility.FirstHit(p, new(1, 0));
                    visibility.FirstHitsInto(p, [new(0, 1), new(1, 3)], hits);
                    visibility.HasLineOfSight(p, observers[0]);
                }
            }
        }));
    }
}
