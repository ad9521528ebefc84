using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Tests.Support;

/// <summary>Checks everything that the engines assume of a mesh.</summary>
internal static class MeshValidator
{
    public static Triangulation BuildChecked(Segment[] segments)
    {
        var mesh = Triangulation.Build(segments, long.MaxValue);
        Assert.Equal((2 * mesh.Vertices.Count) - 5, mesh.HalfEdges.Length / 3);
        Assert.Equal(mesh.Vertices.Count, mesh.HalfEdges.Select(halfEdge => halfEdge.Apex).Distinct().Count());

        var wallEdges = new Dictionary<(int Segment, int From), List<int>>();
        for (int halfEdge = 0; halfEdge < mesh.HalfEdges.Length; halfEdge++)
        {
            var (from, to) = EdgeOf(mesh, halfEdge);
            Assert.True(mesh.Vertices.Orient(from, to, mesh.HalfEdges[halfEdge].Apex) > 0);
            Assert.Equal(
                mesh.Through(mesh.HalfEdges[Triangulation.Next(halfEdge)].Left), mesh.Through(mesh.Exit(halfEdge)));
            Assert.Equal(
                mesh.Through(mesh.HalfEdges[Triangulation.Previous(halfEdge)].Right),
                mesh.Through(mesh.Exit(halfEdge)));
            int label = LabelOf(mesh, halfEdge), twin = mesh.Through(mesh.Exit(halfEdge));
            if (label == mesh.Labels.Frame)
            {
                Assert.True(Math.Max(from, to) < VertexTable.Corners);
                continue;
            }

            Assert.Equal(
                ((to, from), label, halfEdge),
                (EdgeOf(mesh, twin), LabelOf(mesh, twin), mesh.Through(mesh.Exit(twin))));
            while (label != WallLabels.Open && label != mesh.Labels.Frame)
            {
                (int s, label) = mesh.Labels.Split(label);
                Assert.Equal(0, Predicates.Side(segments, s, mesh.Vertices[from]));
                wallEdges.TryAdd((s, from), []);
                wallEdges[(s, from)].Add(to);
            }
        }

        EachSegmentIsOneChain(mesh, wallEdges);
        return mesh;
    }

    public static (int From, int To) EdgeOf(Triangulation mesh, int halfEdge) =>
        (mesh.HalfEdges[Triangulation.Next(halfEdge)].Apex, mesh.HalfEdges[Triangulation.Previous(halfEdge)].Apex);

    private static int LabelOf(Triangulation mesh, int halfEdge) =>
        mesh.Exit(halfEdge) < 0 ? mesh.Sides[~mesh.Exit(halfEdge)].Label : WallLabels.Open;

    private static void EachSegmentIsOneChain(
        Triangulation mesh, Dictionary<(int Segment, int From), List<int>> wallEdges)
    {
        var vertices = mesh.Vertices;
        int walked = 0;
        foreach (int s in Enumerable.Range(0, vertices.Segments.Length).Where(s => !vertices.Segments[s].IsPoint))
        {
            int at = vertices.Ends[2 * s], end = vertices.Ends[(2 * s) + 1];
            Assert.Equal(vertices.Segments[s], new Segment(vertices.Points[at], vertices.Points[end]));
            for (int before = -1; at != end; walked++)
            {
                (before, at) = (at, wallEdges[(s, at)].Single(next => next != before));
            }
        }

        Assert.Equal(2 * walked, wallEdges.Values.Sum(onward => onward.Count));
    }
}
