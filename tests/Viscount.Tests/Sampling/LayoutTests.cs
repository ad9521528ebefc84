using Viscount.Planning;
using Viscount.Sampling;
using Viscount.Tests.Support;

namespace Viscount.Tests.Sampling;

public sealed class LayoutTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void EveryLayoutAgreesWithTheOracleOnDegenerateScenes()
    {
        foreach (var test in Degenerate.Cases(500))
        {
            Check(test, [.. Enumerable.Range(0, test.Segments.Length)], p => test.Oracle(p));
        }
    }

    [Fact]
    public void EveryLayoutAgreesWithExpansionOnCrowdedDegenerateScenes()
    {
        foreach (var test in Degenerate.Cases(80, maxSegments: 50))
        {
            Check(test, [.. Enumerable.Range(0, test.Segments.Length)], new Visibility(test.Scene).Visible);
        }
    }

    [Theory]
    [InlineData("a")]
    [InlineData("c")]
    [InlineData("fan")]
    [InlineData("sheared")]
    [InlineData("scales")]
    [NotEmulated("Up to 6,400 segments.")]
    public void EveryLayoutAgreesWithExpansionOnLargerScenes(string shape)
    {
        var scene = shape switch
        {
            "a" => SceneGenerator.A(6400, 1),
            "c" => SceneGenerator.C(2500, 1),
            _ => new Scene(Shapes.Make(shape, 200)),
        };
        Check(
            new(0, scene.SegmentArray, [.. Shapes.Observers(scene, 100), new(1e9, 5)]),
            [.. Enumerable.Range(0, 200).Select(i => i * scene.Segments.Length / 200)],
            new Visibility(scene).Visible);
    }

    [Fact]
    [NotEmulated("10,000 segments.")]
    public void InAnOccludedSceneATableHoldsOnlyWhatItsTargetSees()
    {
        var layout = OccluderLayout.Build(
            new Structures(SceneGenerator.B(10_000, 1).SegmentArray, long.MaxValue),
            [.. Enumerable.Range(5000, 50)],
            long.MaxValue,
            false,
            null,
            Cancellation);
        Assert.InRange(layout.Bytes / layout.Count, 16, 1000);
    }

    [Fact]
    public void PastTheLimitOccludersStopAtAPrefixOrRefuse()
    {
        var structures = new Structures(SceneGenerator.A(2500, 1).SegmentArray, long.MaxValue);
        OccluderLayout Build(bool allowPrefix) =>
            OccluderLayout.Build(structures, [.. Enumerable.Range(0, 400)], 500_000, allowPrefix, null, Cancellation);
        Assert.InRange(Build(allowPrefix: true).Bytes, 450_000, 500_000);
        Assert.Throws<MemoryLimitException>(() => Build(allowPrefix: false));
    }

    [Fact]
    public void AMeshBuiltForOccludersCountsAgainstTheirLimit()
    {
        var scene = SceneGenerator.B(400, 1).SegmentArray;
        long Bytes(long limit)
        {
            var structures = new Structures(scene, long.MaxValue);
            return OccluderLayout.Build(structures, [7, 70, 170], limit, false, null, Cancellation).Bytes
                + structures.Bytes;
        }

        long needed = Bytes(long.MaxValue);
        Assert.Equal(needed, Bytes(needed));
        Assert.Throws<MemoryLimitException>(() => Bytes(needed - 1));
    }

    private static void Check(Degenerate test, int[] targets, Func<Point, int[]> visible)
    {
        var structures = new Structures(test.Segments, long.MaxValue);
        var builder = new OccluderTableBuilder(test.Segments);
        ILayout[] layouts =
        [
            new WalkLayout(new BoxTree(test.Segments, long.MaxValue, Cancellation), targets),
            OccluderLayout.Build(structures, targets, long.MaxValue, false, new() { Threads = 1 }, Cancellation),
            new OccluderLayout(test.Segments, targets, [.. targets.Select(target => builder.Build(target, null))]),
        ];
        var testers = Array.ConvertAll(layouts, layout => layout.NewTester());
        bool[] seen = new bool[targets.Length];
        foreach (var p in test.Observers)
        {
            int[] expected = [.. targets.Intersect(visible(p))];
            foreach (var tester in testers)
            {
                tester.Test(p, 0, seen);
                test.Check(p, expected, targets.Where((_, i) => seen[i]));
            }
        }
    }
}
