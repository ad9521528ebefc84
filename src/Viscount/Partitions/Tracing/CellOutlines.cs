using System.Diagnostics;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>Turns the cells of trees into polygons. Neighbouring leaves with the same answer form one cell.</summary>
internal sealed class CellOutlines(LineTable lines) : ITraceSink
{
    // Covers a fragment's ends, arcs and share of the vertices, and the copies made when the arcs are grouped by cell.
    private const int BytesPerFragment = 180;

    private readonly DisjointSets _points = new();
    private readonly List<Arc> _arcs = [];
    private readonly Dictionary<int, Point> _vertices = [];
    private readonly List<(int First, int Second)> _corners = [];

    private long Bytes => (long)BytesPerFragment * (_corners.Count / 2);

    /// <summary>
    /// Each component, within a box, of each cell of each tree, with the tree's index in <see cref="CellTree.Roots"/>.
    /// </summary>
    /// <returns>
    /// The outer ring counter-clockwise, then the holes clockwise. A ring's first point is not repeated at its end.
    /// Points are the nearest doubles, and a ring that rounding flattens or turns over is left out.
    /// </returns>
    public static IEnumerable<(int Root, Bracket Bracket, Point[][] Rings)> Cells(
        CellTree trees, Bounds box, TraceBudget budget)
    {
        var lines = new LineTable(trees.Lines.Segments, trees.Lines.Origin, trees.Lines.Lines.ToArray());
        var sides = AddBox(lines, box);
        for (int root = 0; root < trees.Roots.Length; root++)
        {
            var outlines = new CellOutlines(lines);
            var tracer = new Tracer(trees, lines, outlines);
            tracer.Trace(root, sides, closed: true, bytes => budget.Check(bytes + outlines.Bytes));
            foreach (var cell in outlines._arcs.GroupBy(arc => tracer.Cells.Find(arc.Leaf)))
            {
                budget.Check(outlines.Bytes);
                if (RoundedRings.Polygon(outlines.Rings(cell)) is { } polygon)
                {
                    yield return (root, trees.Brackets[cell.First().Bracket], polygon);
                }
            }
        }
    }

    public void EdgeFragment(in Corner start, in Corner stop, in Leaf left, in Leaf right)
    {
        int end = _points.Add();
        _points.Add();
        _corners.Add((start.First, start.Second));
        _corners.Add((stop.First, stop.Second));
        _arcs.Add(new(end, left.Number, left.Bracket));
        if (right != Leaf.Outside)
        {
            _arcs.Add(new(end + 1, right.Number, right.Bracket));
        }
    }

    public void Join(int end, int other) => _points.Join(end, other);

    public void Vertex(int end) =>
        _vertices.Add(_points.Find(end), lines.Round(new(_corners[end].First, _corners[end].Second, 0, 0, 0)));

    private static CellSide[] AddBox(LineTable lines, Bounds box)
    {
        Point[] corners =
            [new(box.MinX, box.MinY), new(box.MaxX, box.MinY), new(box.MaxX, box.MaxY), new(box.MinX, box.MaxY)];
        int[] sides = [.. corners.Select((corner, i) => lines.Add(corner, new Site(corners[(i + 1) % 4])))];
        return [.. sides.Select((side, i) => new CellSide(lines.Meet(sides[(i + 3) % 4], side), side))];
    }

    /// <summary>Follows a cell's arcs, and cuts off a ring whenever the path comes back to a point.</summary>
    /// <remarks>
    /// A cell is connected, so the graph of which rings touch which has no cycle. Whichever arc is taken at a shared
    /// point, the same rings therefore result.
    /// </remarks>
    private List<Point[]> Rings(IEnumerable<Arc> arcs)
    {
        Dictionary<int, Stack<int>> onward = [];
        foreach (var arc in arcs)
        {
            int from = _points.Find(arc.End);
            (onward.GetValueOrDefault(from) ?? (onward[from] = new(1))).Push(_points.Find(arc.End ^ 1));
        }

        List<Point[]> rings = [];
        List<int> path = [];
        HashSet<int> onPath = [];
        foreach (int start in onward.Keys)
        {
            for (int at = start; onward[at].TryPop(out int next); at = next)
            {
                path.Add(at);
                onPath.Add(at);
                if (onPath.Contains(next))
                {
                    var ring = path[path.LastIndexOf(next)..];
                    path.RemoveRange(path.Count - ring.Count, ring.Count);
                    onPath.ExceptWith(ring);
                    rings.Add(RoundedRings.WithoutSpikes(
                        ring.Where(_vertices.ContainsKey).Select(point => _vertices[point])));
                }
            }
        }

        Debug.Assert(path.Count == 0, "Every arc of a cell lies on a closed ring.");
        return rings;
    }

    /// <summary>A fragment directed away from one of its ends, and the leaf on its left.</summary>
    private readonly record struct Arc(int End, int Leaf, int Bracket);
}
