using System.Runtime.InteropServices;
using Viscount.Engines;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>Counts the visible pieces of each target, by one triangular expansion. One to a thread.</summary>
internal sealed class PieceCounter(PointLocator locator, int[]? targetOf)
{
    private readonly ExactExpansion _expansion = new(locator);
    private readonly PieceTally _tally = new(locator.Mesh.Labels, targetOf);
    private readonly List<int> _walls = [];

    public VertexTable Vertices => locator.Mesh.Vertices;

    /// <summary>The pieces in view from a point, by target. The result is the caller's until the next call.</summary>
    public Dictionary<int, int> Count(Point observer) => Count(new PointVantage(Vertices, observer), observer, null);

    /// <summary>The same for any vantage at or near a point. If a segment is given, looks only towards it.</summary>
    public Dictionary<int, int> Count<TVantage>(TVantage vantage, Point near, int? onlySegment)
        where TVantage : struct, IVantage
    {
        var place = locator.Locate(vantage, near);
        var visitor = new WallCollector(_walls);
        _walls.Clear();
        _tally.Pieces.Clear();
        _ = onlySegment is int segment
            ? _expansion.LookTowards(vantage, place, segment, ref visitor)
            : _expansion.Look(vantage, place, ref visitor);

        // A full view is a cycle, in which the last wall precedes the first.
        int before = onlySegment is null ? _walls[^1] : locator.Mesh.Labels.Frame;
        _tally.Add(CollectionsMarshal.AsSpan(_walls), before);
        return _tally.Pieces;
    }

    private readonly struct WallCollector(List<int> walls) : ExactExpansion.IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window)
        {
            walls.Add(label);
            return true;
        }

        public void Vertex(int halfEdge)
        {
        }
    }
}
