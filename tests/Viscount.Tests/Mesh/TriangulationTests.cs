using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Tests.Support;

namespace Viscount.Tests.Mesh;

public sealed class TriangulationTests
{
    [Fact]
    public void TheScoutStaysInsideTheMeshAndMostlyArrives()
    {
        int inside = 0, arrived = 0;
        foreach (var test in Degenerate.Cases(200))
        {
            var locator = new PointLocator(MeshValidator.BuildChecked(test.Segments));
            Point[] observers =
                [.. test.Observers, new(1e150, 1e150), new(-1e150, 1e150), new(1e150, -1e150), new(-1e150, -1e150)];
            int[] halfEdges = new int[observers.Length];
            BatchWalk.Approach(locator.Mesh, observers, halfEdges);
            Assert.All(halfEdges, halfEdge => Assert.InRange(halfEdge, 0, locator.Mesh.HalfEdges.Length - 1));
            foreach (var (place, halfEdge) in observers.Select(locator.Locate)
                .Zip(halfEdges)
                .Where(pair => pair.First.Contact == Contact.Inside))
            {
                (inside, arrived) = (inside + 1, arrived + (place.HalfEdge / 3 == halfEdge / 3 ? 1 : 0));
            }
        }

        Assert.InRange(arrived, 0.7 * inside, inside);
    }

    [Fact]
    public void AnyHeapOfSegmentsGivesAValidMeshInWhichObserversAreFound()
    {
        foreach (var test in Degenerate.Cases(600, maxSegments: 40))
        {
            var mesh = MeshValidator.BuildChecked(test.Segments);
            var locator = new PointLocator(mesh);
            foreach (var p in test.Observers)
            {
                var (halfEdge, contact) = locator.Locate(p);
                int Side(int w) =>
                    mesh.Vertices.Orient(p, MeshValidator.EdgeOf(mesh, w).From, MeshValidator.EdgeOf(mesh, w).To);
                var expected =
                    contact switch { Contact.Inside => (1, 1, 1), Contact.OnEdge => (0, 1, 1), _ => (1, 0, 0) };
                Assert.Equal(
                    expected,
                    (Side(halfEdge), Side(Triangulation.Next(halfEdge)), Side(Triangulation.Previous(halfEdge))));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void HardShapesGiveValidMeshes(string shape) => MeshValidator.BuildChecked(Shapes.Make(shape, 200));

    [Fact]
    public void EdgesThatAreNoWallsAreDelaunay()
    {
        var mesh = MeshValidator.BuildChecked(SceneGenerator.B(2500, 1).SegmentArray);
        Assert.All(Enumerable.Range(0, mesh.HalfEdges.Length).Where(halfEdge => mesh.Exit(halfEdge) >= 0), halfEdge =>
        {
            int[] quad =
            [
                mesh.HalfEdges[halfEdge].Apex,
                MeshValidator.EdgeOf(mesh, halfEdge).From,
                MeshValidator.EdgeOf(mesh, halfEdge).To,
                mesh.HalfEdges[mesh.Exit(halfEdge)].Apex,
            ];
            var at = Array.ConvertAll(quad, vertex => mesh.Vertices.Points[vertex]);
            Assert.False(quad.Min() >= VertexTable.Corners && Circle.SurelyContains(at[0], at[1], at[2], at[3]));
        });
    }

    [Fact]
    public void WallsThroughOnePointShareOneCrossing()
    {
        var vertices = MeshValidator.BuildChecked([new(0, 0, 1, 1), new(0, 1, 1, -1), new(-1, 1, 1, 0)]).Vertices;
        Assert.Equal(1, vertices.Count - vertices.FirstCrossing);
    }

    [Fact]
    public void TooManyCrossingsAreRefusedWithAnEstimateOfThemAll()
    {
        // Two random chords of a square cross with probability 25/108.
        double bytes = 256 * (20_000 * 20_000 / 2.0) * 25 / 108;
        var refusal = Assert.Throws<MemoryLimitException>(
            () => Triangulation.Build(Shapes.Make("heap", 20_000), 500_000_000, TestContext.Current.CancellationToken));
        Assert.InRange(refusal.NeededBytes, bytes / 4, bytes * 4);
    }

    [Fact]
    public void ASceneOverTheLimitIsRefused() =>
        Assert.Throws<MemoryLimitException>(
            () => Triangulation.Build(Shapes.Make("parallel", 1000), 100_000, TestContext.Current.CancellationToken));
}
