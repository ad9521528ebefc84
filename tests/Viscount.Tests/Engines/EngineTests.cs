using System.Text.Json;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class EngineTests
{
    private static readonly (Engine Engine, Rule Rule)[] Questions =
        [
            .. from engine in Enum.GetValues<Engine>()
                from rule in Enum.GetValues<Rule>()
                where (engine, rule) != (Engine.Painter, Rule.Point)
                select (engine, rule),
        ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Rule.Stretch)]
    [InlineData(Rule.Point)]
    public void EveryEngineAgreesWithTheOracleOnDegenerateScenes(Rule rule)
    {
        foreach (var test in Degenerate.Cases(800))
        {
            int[][] expected = Array.ConvertAll(test.Observers, p => test.Oracle(p, rule));
            foreach (var (engine, _) in Questions.Where(q => q.Rule == rule && q.Engine != Engine.Brute))
            {
                var visibility = new Visibility(test.Scene, new() { Engine = engine, Rule = rule });
                int[] counts = visibility.CountAll(test.Observers, new() { Threads = 1 }, Cancellation);
                foreach (var (i, p) in test.Observers.Index())
                {
                    test.Check(p, expected[i], visibility.Visible(p));
                    test.Check(
                        p, expected[i], Enumerable.Range(0, test.Segments.Length).Where(s => visibility.Sees(p, s)));
                    Assert.Equal(expected[i].Length, counts[i]);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    [NotEmulated("Brute force on ten shapes, again for each engine and rule.")]
    public void EveryEngineAgreesWithTheOracleOnHardShapes(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 24));
        var test = new Degenerate(0, scene.SegmentArray, Shapes.Observers(scene, 8));
        foreach (var (engine, rule) in Questions.Where(q => q.Engine != Engine.Brute))
        {
            var visibility = new Visibility(scene, new() { Engine = engine, Rule = rule });
            Assert.All(test.Observers, p => test.Check(p, test.Oracle(p, rule), visibility.Visible(p)));
        }
    }

    [Fact]
    public void EveryEngineGivesTheExpectedAnswersOnTheAwkwardScenes()
    {
        static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(v => v.GetDouble())];
        using var file = JsonDocument.Parse(File.ReadAllText(Shared.File("expected/awkward.json")));
        foreach (var item in file.RootElement.EnumerateArray())
        {
            var scene = new Scene(item.GetProperty("segments")
                .EnumerateArray()
                .Select(Numbers)
                .Select(v => new Segment(v[0], v[1], v[2], v[3])));
            foreach (var (engine, rule) in Questions)
            {
                var visibility = new Visibility(scene, new() { Engine = engine, Rule = rule });
                foreach (var observer in item.GetProperty("observers").EnumerateArray())
                {
                    double[] at = Numbers(observer.GetProperty("at"));
                    Assert.Equal(
                        Numbers(observer.GetProperty(rule == Rule.Point ? "point" : "stretch")).Select(v => (int)v),
                        visibility.Visible(new(at[0], at[1])));
                }
            }
        }
    }

    [Fact]
    public void ExactSymmetriesAndReorderingChangeNoAnswer()
    {
        Func<Point, Point>[] symmetries =
            [p => new(p.Y, p.X), p => new(-p.X, p.Y), p => new(-p.Y, p.X), p => new(-p.X, -p.Y)];
        foreach (var test in Degenerate.Cases(120, maxSegments: 60))
        {
            var map = symmetries[test.Seed / 8 % symmetries.Length];
            var image = new Scene(test.Segments.Reverse().Select(s => new Segment(map(s.B), map(s.A))));
            foreach (var (engine, rule) in Questions.Where(q => q.Engine != Engine.Brute))
            {
                Visibility before = new(test.Scene, new() { Engine = Engine.Expansion, Rule = rule });
                Visibility after = new(image, new() { Engine = engine, Rule = rule });
                Assert.All(
                    test.Observers,
                    p => test.Check(
                        p, before.Visible(p), after.Visible(map(p)).Select(s => test.Segments.Length - 1 - s).Order()));
            }
        }
    }
}
