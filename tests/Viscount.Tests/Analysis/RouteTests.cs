using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Analysis;

public sealed class RouteTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void LegsAreThoseOfTheOracleAtRationalPointsBetweenAllAlignments()
    {
        foreach (var test in Degenerate.Cases(160, maxSegments: 5))
        {
            var random = new SplitMix((ulong)test.Seed);
            Point[] places = [.. test.Observers, .. test.Segments.SelectMany(s => new[] { s.A, s.B })];
            Point[] path = [.. Enumerable.Range(0, 4).Select(_ => places[random.Next(places.Length)])];
            var route = new Visibility(test.Scene).Route(path, Cancellation);
            Assert.Equal(
                $"Seed {test.Seed}: {Text(RouteOracle.Legs(test.Segments, path))}",
                $"Seed {test.Seed}: {Text(Enumerable.Range(0, route.Legs.Count).Select(route.Visible))}");
        }
    }

    [Fact]
    public void ObjectsAndTargetsMergeTheLegsOfTheSegments()
    {
        foreach (var test in Degenerate.Cases(200, maxSegments: 20))
        {
            int[] objects = [.. test.Segments.Select((_, s) => s / 3)], targets = [.. objects.Where(o => o % 3 != 1)];
            var bySegment =
                new Visibility(Scene.WithObjects(test.Segments, objects, objects.Distinct().Select(_ => "")));
            var fine = bySegment.Route(test.Observers, Cancellation);
            var coarse = bySegment.WithTargets(CountBy.Objects, targets).Route(test.Observers, Cancellation);
            var expected = Enumerable.Range(0, fine.Legs.Count)
                .Select(leg => fine.Visible(leg).Select(s => s / 3).Distinct().Where(targets.Contains).ToArray());
            Assert.Equal(
                Text(RouteOracle.WithoutRepeats(expected)),
                Text(Enumerable.Range(0, coarse.Legs.Count).Select(coarse.Visible)));
        }
    }

    [Fact]
    public void AWallComesIntoViewWhereTheRouteCrossesTheLineThroughTwoEnds()
    {
        var scene = new Scene([new(0, 1, 10, 1), new(4, 2, 6, 2)]);
        var route = new Visibility(scene).Route([new(5, 0), new(5, 0), new(12, 0), new(20, 0)], Cancellation);
        Assert.Equal([new(0, 9, 1), new(9, 15, 2)], route.Legs);
        Assert.Equal([new(0, 0, 15, 0, 1), new(1, 9, 15, 1, 1)], route.Sightings);
        Assert.Equal([new(5, 0), new(12, 0), new(14, 0)], route.PathOf(0));
        Assert.Equal([new(14, 0), new(20, 0)], route.PathOf(1));
    }

    [Fact]
    public void ARouteThatNeverMovesHasNoLegsAndOneThatSeesNothingHasOne()
    {
        Point[][] paths = [[], [new(1, 1), new(1, 1)], [.. Enumerable.Range(0, 41).Select(x => new Point(x, 0))]];
        var routes = new Visibility(new Scene([new(0, 0, 1, 0)])).RouteAll(paths, null, Cancellation);
        Assert.Equal([[], [], [new Leg(0, 40, 0)]], routes.Select(route => route.Legs.ToArray()));
    }

    [Fact]
    public void ALongTrackOnManyThreadsSeesFromEachLegWhatAStillObserverSees()
    {
        var random = new SplitMix(7);
        var visibility = new Visibility(new Scene(Enumerable.Range(0, 200).Select(_ =>
        {
            double x = 100 * random.NextDouble(), y = 100 * random.NextDouble();
            return new Segment(x, y, x + (9 * random.NextDouble()) - 4, y + (9 * random.NextDouble()) - 4);
        })));
        var at = new Point(50, 50);
        Point[] track = [.. Enumerable.Range(0, 400).Select(i => at = i % 5 == 0
            ? at
            : new(at.X + random.NextDouble() - 0.4, at.Y + random.NextDouble() - 0.5))];
        var route = visibility.RouteAll([track], new() { Threads = 3 }, Cancellation)[0];
        Assert.InRange(route.Legs.Count, 500, 50_000);
        for (int leg = 0; leg < route.Legs.Count; leg++)
        {
            var path = route.PathOf(leg);
            int[] seen = visibility.Visible(new((path[0].X + path[1].X) / 2, (path[0].Y + path[1].Y) / 2));
            Assert.Equal(seen, route.Visible(leg));
            Assert.Equal(seen.Length, route.Legs[leg].Count);
            Assert.Equal(leg == 0 ? 0 : route.Legs[leg - 1].To, route.Legs[leg].From);
            Assert.False(leg > 0 && seen.SequenceEqual(route.Visible(leg - 1)));
        }

        Assert.Equal(route.Length, route.Legs[^1].To);
    }

    [Fact]
    public void HeightsAndThePointRuleAreRefused()
    {
        var scene = new Scene([new(0, 0, 1, 0)]);
        Assert.All(
            [new Visibility(scene.WithHeights([1])), new Visibility(scene, new() { Rule = Rule.Point })],
            visibility => Assert.Throws<ConflictException>(() => visibility.Route([], Cancellation)));
    }

    private static string Text(IEnumerable<int[]> legs) =>
        string.Join(' ', legs.Select(l => $"[{string.Join(',', l)}]"));
}
