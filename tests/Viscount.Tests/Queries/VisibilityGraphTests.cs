using Viscount.Tests.Support;

namespace Viscount.Tests.Queries;

public sealed class VisibilityGraphTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void TheGraphAgreesWithTheOracleOnDegenerateScenes() =>
        Assert.All(Degenerate.Cases(600, maxSegments: 14), test => CheckAgainstOracle(test.Segments));

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void TheGraphAgreesWithTheOracleOnHardShapes(string shape) => CheckAgainstOracle(Shapes.Make(shape, 30));

    [Fact]
    public void CrossingsAndZeroLengthSegmentsAreNoVertices()
    {
        var graph = Graph(new([new(0, 0, 2, 2), new(0, 2, 2, 0), new(1, 0, 1, 0)]));
        Assert.Equal(4, graph.VertexCount);
        Assert.Equal(
            [new(0, 0, 0, 2), new(0, 0, 2, 0), new(0, 2, 2, 2), new Segment(2, 0, 2, 2)],
            Sorted(graph.Edges(null, Cancellation)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 500)]
    [InlineData(8, 1 << 18)]
    public void NeitherThreadsNorRoundsChangeTheOrder(int threads, int edgesInRound)
    {
        var scene = SceneGenerator.A(200, 1);
        var graph = Graph(scene);
        graph.EdgesInRound = edgesInRound;
        Assert.True(Graph(scene)
            .Edges(new() { Threads = 1 }, Cancellation)
            .SequenceEqual(graph.Edges(new() { Threads = threads }, Cancellation)));
    }

    [Fact]
    public void EachRoomOfALargeGridHasItsDiagonalsAndProgressReachesEveryVertex()
    {
        const int Side = 130;
        var range = Enumerable.Range(0, Side);
        var graph = Graph(new(range.Append(Side)
            .SelectMany(i => range.SelectMany(j => new Segment[] { new(i, j, i, j + 1), new(j, i, j + 1, i) }))));
        var diagonals = range.SelectMany(
            x => range.SelectMany(y => new Segment[] { new(x, y, x + 1, y + 1), new(x, y + 1, x + 1, y) }));
        var log = new Log();
        Assert.Equal(Sorted(diagonals), Sorted(graph.Edges(new() { Progress = log }, Cancellation)));
        Assert.Equal(log.Order(), log);
        Assert.Equal((Side + 1) * (Side + 1), log[^1]);
    }

    [Fact]
    public void TheFirstEdgeOfAnOpenSceneComesBeforeMostAreFound()
    {
        var graph = Graph(SceneGenerator.A(2500, 1));
        var log = new Log();
        Assert.Single(graph.Edges(new() { Threads = 1, Progress = log }, Cancellation).Take(1));
        Assert.InRange(Assert.Single(log), 1, graph.VertexCount / 10);
    }

    [Fact]
    public void CancellingStopsTheStream()
    {
        using var source = new CancellationTokenSource();
        var edges = Graph(SceneGenerator.C(400, 1)).Edges(null, source.Token);
        Assert.Throws<OperationCanceledException>(() =>
        {
            foreach (var _ in edges)
            {
                source.Cancel();
            }
        });
    }

    [Fact]
    public void ASceneOverTheMemoryLimitIsRefusedWithARemedyThatApplies() =>
        Assert.EndsWith(
            "smaller scene.",
            Assert.Throws<MemoryLimitException>(
                () => VisibilityGraph.Build(SceneGenerator.A(900, 1), 10_000, Cancellation)).Message,
            StringComparison.Ordinal);

    private static VisibilityGraph Graph(Scene scene) => VisibilityGraph.Build(scene, null, Cancellation);

    private static void CheckAgainstOracle(Segment[] segments) =>
        Assert.Equal(
            Sorted(GraphOracle.Edges(segments)),
            Sorted(Graph(new(segments)).Edges(new() { Threads = 1 }, Cancellation)));

    private static Segment[] Sorted(IEnumerable<Segment> edges) =>
        [.. edges.Select(e => e.A.Precedes(e.B) ? e : new(e.B, e.A)).OrderBy(e => (e.A.X, e.A.Y, e.B.X, e.B.Y))];

    private sealed class Log : List<int>, IProgress<int>
    {
        public void Report(int value) => Add(value);
    }
}
