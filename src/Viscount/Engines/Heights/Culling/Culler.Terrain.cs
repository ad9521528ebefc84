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

    // The quarters of a block, first with their greatest elevations and then with their least; and edges to draw.
    private HeightTree.Group _quarters, _edges;
    private HeightTree.Slope _edgeSlopes;
    private Silhouettes _edgeGroup;

    // For a view, no sight line is lower than this or leaves these bounds.
    private double _lowestSight;
    private Bounds _sightBounds;

    private void BeginTerrain()
    {
        _lowestSight = _isForSkyline ? double.MinValue : Math.Min(_frame.Eye, relief.LowestTop);
        if (relief.Terrain is { } terrain && relief.HighestGround >= _lowestSight)
        {
            _sightBounds = _isForSkyline ? terrain.Bounds : tree.Bounds.Including(_frame.Observer);
            _blocks.Clear();
            OpenBlock(terrain.Root);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenBlock(Terrain.Block block)
    {
        var terrain = relief.Terrain!;
        terrain.Split(block, out var quarters);
        uint wanted = Vector256.GreaterThanOrEqual(quarters.High, Vector256.Create(_lowestSight))
            .ExtractMostSignificantBits();
        for (nuint first = 0; first < HeightTree.Width; first += 4)
        {
            quarters.MinX.StoreUnsafe(ref _quarters.Ax[0], first);
            quarters.MinY.StoreUnsafe(ref _quarters.Ay[0], first);
            quarters.MaxX.StoreUnsafe(ref _quarters.Bx[0], first);
            quarters.MaxY.StoreUnsafe(ref _quarters.By[0], first);
        }

        // Bounds that were rounded outwards can pass the scene's own, for which the frame is scaled.
        Vector256<double> lowest = Vector256.Create(relief.Lowest), highest = Vector256.Create(relief.Highest);
        Vector256.ClampNative(quarters.High, lowest, highest).StoreUnsafe(ref _quarters.Height[0]);
        Vector256.ClampNative(quarters.Low, lowest, highest).StoreUnsafe(ref _quarters.Height[4]);
        _group.OfBoxes(_quarters, _frame);
        for (; wanted != 0; wanted &= wanted - 1)
        {
            int lane = BitOperations.TrailingZeroCount(wanted);
            if (!quarters[lane].Overlaps(_sightBounds) || (limits.HasRange && IsOutOfRange(_quarters[lane]))
                || _horizon.Hides(
                    _group.Start[lane], _group.Width[lane], _group.MostNearness[lane], _group.MostSlope[lane]))
            {
                continue;
            }

            var quarter = terrain.Quarter(block, lane);
            bool isFinal = !_isForSkyline && _group.Width[lane] <= CoarseEnough;
            if ((isFinal || _isForSkyline) && !quarter.IsLeaf && quarters.Low[lane] >= _lowestSight)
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
        if (_group.Width[lane] is < Horizon.BinWidth or > int.MaxValue
            || (_isForSkyline && limits.HasRange && !limits.SurelyReaches(box)))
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

        var (width, nearness) = ((uint)Math.Max(last - first - (2 * ConeMargin), 0), _group.LeastNearness[lane]);
        if (_isForSkyline)
        {
            _horizon.Raise(start + first + ConeMargin, width, nearness, _group.LeastSlope[lane]);
        }
        else
        {
            _boxes.Add(nearness, SolidGround, start + first + ConeMargin, width, nearness, _group.LeastSlope[lane]);
        }
    }

    private void AddEdges(Terrain terrain, Terrain.Block leaf)
    {
        Span<Top> edges = stackalloc Top[Terrain.MostEdges];
        foreach (var edge in edges[..terrain.EdgesOf(leaf, edges)])
        {
            int lane = _edges.Count++;
            ((_edges.Ax[lane], _edges.Ay[lane]), (_edges.Bx[lane], _edges.By[lane])) = edge.Ends;
            (_edges.Height[lane], _edgeSlopes.AtA[lane], _edgeSlopes.AtB[lane]) = (edge.High, edge.AtA, edge.AtB);
            if (_edges.Count == HeightTree.Width)
            {
                DrawEdges();
            }
        }
    }

    private void DrawEdges()
    {
        if (_edges.Count == 0)
        {
            return;
        }

        _edgeGroup.OfWalls(_edges, _frame);
        _edgeGroup.Slant(_edgeSlopes, _frame);
        for (uint lanes = Draw(_edges, ref _edgeGroup); _isForSkyline && lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            Skyline.Add((new(_edges[lane], _edgeSlopes.AtA[lane], _edgeSlopes.AtB[lane]), -1));
        }

        _edges.Count = 0;
    }
}
