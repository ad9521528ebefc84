using Viscount.Geometry;
using Viscount.Partitions;

namespace Viscount.Tests.Partitions;

/// <summary>Euler's formula, for subdivisions of the unbounded plane.</summary>
internal static class Euler
{
    /// <summary>Traces and checks each tree, and returns their subdivisions.</summary>
    public static Subdivision[] Check(CellTree trees, string what = "the tree") =>
        [.. Enumerable.Range(0, trees.Roots.Length).Select(root =>
        {
            var (s, (vertices, islands)) = (Subdivision.Trace(
                trees, root, long.MaxValue, TestContext.Current.CancellationToken), Count(trees, root));
            Assert.True(
                vertices - s.Edges + s.Cells == 1 + islands,
                $"Root {root} of {what} has {vertices} vertices, {s.Edges} edges, {s.Cells} cells and {islands} "
                    + "islands.");
            return s;
        })];

    /// <summary>
    /// The points where edges meet or turn, and the connected groups of edges that do not reach infinity.
    /// </summary>
    public static (long Vertices, long Islands) Count(CellTree trees, int root)
    {
        var counter = new Counter();
        new Tracer(trees, trees.Lines, counter).Trace(root, ConvexCell.Frame(trees.Lines), closed: false, _ => { });
        return (counter.Vertices, counter.Groups.Count - 1);
    }

    private sealed class Counter : ITraceSink
    {
        private const int FrameSides = 3;

        public Counter() => Groups.Add();

        /// <summary>Item 0 is the frame, which stands for infinity, and fragment i is item i + 1.</summary>
        public DisjointSets Groups { get; } = new();

        public long Vertices { get; private set; }

        public void EdgeFragment(in Corner start, in Corner stop, in Leaf left, in Leaf right)
        {
            int fragment = Groups.Add();
            if (Math.Min(Math.Min(start.First, start.Second), Math.Min(stop.First, stop.Second)) < FrameSides)
            {
                Groups.Join(0, fragment);
            }
        }

        public void Join(int end, int other) => Groups.Join((end / 2) + 1, (other / 2) + 1);

        public void Vertex(int end) => Vertices++;
    }
}
