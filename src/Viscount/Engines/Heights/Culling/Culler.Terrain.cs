using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

// The terrain's part in culling. A block without voids is drawn as a wall at its least elevation, and the edges of a
// leaf as they are. For a view that only drops more walls, so blocks are left coarse; a skyline needs the edges.
internal sealed partial class Culler
{
    // In the queue, stands for the bounds of a block that is to be drawn once all that is nearer has had its turn.
    private const int SolidGround = int.MinValue;

    // For a view, a block is split only if it is wider than this angle, which is about 4°.
    private const uint CoarseEnough = 3 << 24;

    // The queue's boxes with negative numbers.
    private readonly List<Terrain.Block> _blocks = [];

    private readonly WallList _edges = new(hasSlopes: true);

    // The quarters of a block, first with their greatest elevations and then with their least.
    private BoxGroup _quarters;

    // For a view, no sight line is lower than this or leaves these bounds.
    private double _lowestSight;
    private Bounds _sightBounds;

    private void BeginTerrain()
    {
        _lowestSight = IsForSkyline ? double.MinValue : Math.Min(_eyes.Low, _relief.LowestTop);
        if (_relief.Terrain is { } terrain && _relief.HighestGround >= _lowestSight)
        {
            _sightBounds = IsForSkyline ? terrain.Bounds : _tree.Bounds.Union(_eyes.Box);
            _blocks.Clear();
            OpenBlock(terrain.Root);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenBlock(Terrain.Block block)
    {
        var terrain = _relief.Terrain!;
        terrain.Split(block, out var quarters);
        uint wanted = Vector256.GreaterThanOrEqual(quarters.High, Vector256.Create(_lowestSight))
            .ExtractMostSignificantBits();
        for (nuint first = 0; first < WallList.Width; first += 4)
        {
            quarters.MinX.StoreUnsafe(ref _quarters.Ax[0], first);
            quarters.MinY.StoreUnsafe(ref _quarters.Ay[0], first);
            quarters.MaxX.StoreUnsafe(ref _quarters.Bx[0], first);
            quarters.MaxY.StoreUnsafe(ref _quarters.By[0], first);
        }

        // Bounds that were rounded outwards can pass the scene's own, for which the frame is scaled.
        Vector256<double> lowest = Vector256.Create(_relief.Lowest), highest = Vector256.Create(_relief.Highest);
        Vector256.ClampNative(quarters.High, lowest, highest).StoreUnsafe(ref _quarters.Height[0]);
        Vector256.ClampNative(quarters.Low, lowest, highest).StoreUnsafe(ref _quarters.Height[4]);
        Measure(_quarters);
        for (; wanted != 0; wanted &= wanted - 1)
        {
            int lane = BitOperations.TrailingZeroCount(wanted);
            if (!quarters[lane].Overlaps(_sightBounds) || (_limits.HasRange && _limits.SurelyMisses(_quarters[lane]))
                || Hides(_group, lane))
            {
                continue;
            }

            var quarter = terrain.Quarter(block, lane);
            bool isFinal = !IsForSkyline
                && _group.Width[lane] - (2L * _blur.TurnAt(_group.MostNearness[lane])) <= CoarseEnough;
            if ((isFinal || IsForSkyline) && !quarter.IsLeaf && quarters.Low[lane] >= _lowestSight)
            {
                DrawSolid(terrain, quarter, quarters[lane], 4 + lane);
            }

            if (quarter.IsLeaf)
            {
                AddEdges(terrain, quarter);
            }
            else if (!isFinal)
            {
                Queue(~_blocks.Count, lane);
                _blocks.Add(quarter);
            }
        }

        DrawEdges();
    }

    /// <summary>
    /// Edges within a block's box join its corners, so a sight line in any direction between two of them crosses one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawSolid(Terrain terrain, Terrain.Block block, Bounds box, int lane)
    {
        if (_group.Width[lane] < _horizon.BinWidth || _group.Width[lane] > int.MaxValue
            || (IsForSkyline && _limits.HasRange && !_limits.SurelyReaches(box)))
        {
            return;
        }

        Span<Vertex3> corners = stackalloc Vertex3[4];
        var (start, p, first, last) = (_group.Start[lane], _frame.Observer, int.MaxValue, 0);
        foreach (var (at, _) in corners[..terrain.CornersOf(block, corners)])
        {
            int angle = Angle.Of(at.X - p.X, at.Y - p.Y) - start;
            (first, last) = (Math.Min(first, angle), Math.Max(last, angle));
        }

        int margin = ConeMargin + _blur.TurnAt(_group.MostNearness[lane]);
        var (width, nearness) = ((uint)Math.Max(last - first - (2L * margin), 0), _group.LeastNearness[lane]);
        if (IsForSkyline)
        {
            _horizon.Raise(start + first + margin, width, nearness, _group.LeastSlope[lane]);
        }
        else
        {
            _boxes.Add(nearness, SolidGround, start + first + margin, width, nearness, _group.LeastSlope[lane]);
        }
    }

    private void AddEdges(Terrain terrain, Terrain.Block leaf)
    {
        Span<Top> edges = stackalloc Top[Terrain.MostEdges];
        foreach (var edge in edges[..terrain.EdgesOf(leaf, edges)])
        {
            _edges.Add(edge, -1);
            if (_edges.Count == WallList.Width)
            {
                DrawEdges();
            }
        }
    }

    private void DrawEdges()
    {
        if (_edges.Count > 0)
        {
            Keep(_edges, 0);
            _edges.Clear();
        }
    }
}
