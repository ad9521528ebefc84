using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Mesh;

internal enum Contact
{
    /// <summary>Strictly inside the half-edge's triangle.</summary>
    Inside,

    /// <summary>On the half-edge, and at neither end.</summary>
    OnEdge,

    /// <summary>On the half-edge's apex.</summary>
    OnVertex,
}

/// <summary>Where a point is in a triangulation.</summary>
internal readonly record struct Place(int HalfEdge, Contact Contact);

/// <summary>Finds a point's place by a short walk from a grid's hint. Thread-safe.</summary>
internal sealed class PointLocator
{
    private const int LongWalk = 6;

    private readonly HintGrid _hints;

    public PointLocator(Triangulation mesh)
    {
        Mesh = mesh;
        LargeArray.Reclaim(mesh.Vertices.Segments.Length);
        int[] halfEdgeOf = mesh.HalfEdgesByApex();
        _hints = new HintGrid(
            mesh.Vertices.Points.AsSpan(VertexTable.Corners..halfEdgeOf.Length),
            halfEdgeOf.AsSpan(VertexTable.Corners));
    }

    public Triangulation Mesh { get; }

    public long Bytes => Mesh.Bytes + _hints.Bytes;

    /// <summary>Finds the places of some neighbouring points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LocateAll(ReadOnlySpan<Point> points, Span<Place> places)
    {
        Span<int> starts = stackalloc int[BatchWalk.Abreast];
        for (int first = 0; first < points.Length; first += BatchWalk.Abreast)
        {
            var some = points[first..Math.Min(first + BatchWalk.Abreast, points.Length)];
            for (int i = 0; i < some.Length; i++)
            {
                starts[i] = _hints.At(some[i]);
            }

            if (Mesh.IsLarge)
            {
                BatchWalk.Approach(Mesh, some, starts);
            }

            for (int i = 0; i < some.Length; i++)
            {
                // A point with the same start as the one before is likely to be in the same triangle too.
                int start = i > 0 && starts[i] == starts[i - 1] ? places[first + i - 1].HalfEdge : starts[i];
                places[first + i] = Walk(new PointVantage(Mesh.Vertices, some[i]), start, some[i]);
            }
        }
    }

    public Place Locate(Point p) => Locate(new PointVantage(Mesh.Vertices, p), p);

    /// <summary>Finds a vantage that is at or near a point.</summary>
    public Place Locate<TVantage>(TVantage vantage, Point near)
        where TVantage : struct, IVantage => Walk(vantage, _hints.At(near), near);

    private Place Walk<TVantage>(TVantage vantage, int halfEdge, Point near)
        where TVantage : struct, IVantage
    {
        var (mesh, halfEdges) = (Mesh, Mesh.HalfEdges);
        var (left, right) = mesh.Entry(halfEdge);
        int behind = vantage.Turn(left, right);
        if (behind < 0)
        {
            (halfEdge, left, right, behind) = (mesh.Through(mesh.Exit(halfEdge)), right, left, 1);
        }

        // Where both exits lead nearer, one is picked at random: a fixed choice can go round in circles in a
        // constrained triangulation.
        for (uint steps = 0, coin = 1; ; steps++)
        {
            var ahead = halfEdges[halfEdge];
            int sideOfRight = vantage.Turn(right, ahead.Apex), sideOfLeft = vantage.Turn(ahead.Apex, left);
            if (sideOfRight < 0 && (sideOfLeft >= 0 || InsertionRounds.Toss(ref coin)))
            {
                (halfEdge, left, behind) = (mesh.Through(ahead.Right), ahead.Apex, 1);
            }
            else if (sideOfLeft < 0)
            {
                (halfEdge, right, behind) = (mesh.Through(ahead.Left), ahead.Apex, 1);
            }
            else
            {
                if (steps > LongWalk)
                {
                    // Among long thin triangles the hint is many steps away, so this triangle replaces it.
                    _hints.At(near) = halfEdge;
                }

                return (behind & sideOfRight & sideOfLeft) != 0
                    ? new(halfEdge, Contact.Inside)
                    : OnBorder(halfEdge, behind, sideOfRight, sideOfLeft);
            }
        }
    }

    private static Place OnBorder(int halfEdge, int behind, int right, int left) => (behind, right, left) switch
    {
        (0, 0, _) => new(Triangulation.Previous(halfEdge), Contact.OnVertex),
        (0, _, 0) => new(Triangulation.Next(halfEdge), Contact.OnVertex),
        (_, 0, 0) => new(halfEdge, Contact.OnVertex),
        (0, _, _) => new(halfEdge, Contact.OnEdge),
        (_, 0, _) => new(Triangulation.Next(halfEdge), Contact.OnEdge),
        _ => new(Triangulation.Previous(halfEdge), Contact.OnEdge),
    };
}
