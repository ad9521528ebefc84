using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Is shown the tops of walls and the edges of the terrain that some sight lines may pass under.</summary>
internal interface IEdgeVisitor
{
    /// <summary>True ends the search.</summary>
    bool Visit(in Top edge);
}

/// <summary>
/// The sight lines from any eye of a tile to any point in a box in plan that is above some elevation. It finds the
/// walls and the leaves of the terrain that one of them may touch.
/// </summary>
/// <remarks>
/// At a share λ of the way, the lines are within λ times the box and above λ times its rise. For that to meet a block,
/// five conditions of the form λc ≥ d must hold for one λ from 0 to 1.
/// </remarks>
internal readonly struct Shaft
{
    // Each bound on λ takes four roundings, each of a share of its own size.
    private const double Slack = 1 + (16 * Approx.Roundoff);

    private readonly Bounds _eyes;
    private readonly double _lowestEye;
    private readonly double _east, _west, _north, _south, _down;

    // The quarter that is nearest the eye, where the first edge that blocks is likely to be.
    private readonly int _first;

    /// <param name="eyes">The eyes.</param>
    /// <param name="ends">
    /// The box, each side as an offset from that side of the tile. It must allow for any error in them.
    /// </param>
    /// <param name="rise">The least rise from the lowest eye, likewise.</param>
    private Shaft(in Tile eyes, Bounds ends, double rise)
    {
        // Making a c greater only weakens its condition.
        static double Inverse(double c) => 1 / (Math.Abs(c) < Approx.Underflow ? Approx.Underflow : c);
        (_eyes, _lowestEye) = (eyes.Box, eyes.Low);
        (_east, _west, _north, _south, _down) =
            (Inverse(ends.MaxX), Inverse(-ends.MinX), Inverse(ends.MaxY), Inverse(-ends.MinY), Inverse(-rise));
        _first = (ends.MaxX > 0 ? 0 : 1) + (ends.MaxY > 0 ? 2 : 0);
    }

    /// <summary>The lines to the part of a finite top between two shares of its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shaft To(in Tile eyes, in Top top, double from, double to)
    {
        // The offsets and the interpolation err by under 6u of the ends' sizes together.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (double Low, double High) Span(double a, double b, double from, double to)
        {
            double first = a + (from * (b - a)), last = a + (to * (b - a));
            double error = (8 * Approx.Roundoff * (Math.Abs(a) + Math.Abs(b))) + Approx.Underflow;
            return (double.MinNative(first, last) - error, double.MaxNative(first, last) + error);
        }

        var (a, b) = top.Ends;
        var (left, bottom, right, upper) = eyes.Box;
        var ends = new Bounds(
            Span(a.X - left, b.X - left, from, to).Low,
            Span(a.Y - bottom, b.Y - bottom, from, to).Low,
            Span(a.X - right, b.X - right, from, to).High,
            Span(a.Y - upper, b.Y - upper, from, to).High);
        return new(eyes, ends, Span(top.AtA - eyes.Low, top.AtB - eyes.Low, from, to).Low);
    }

    /// <summary>Shows a visitor every edge that a line may touch. True if the visitor ended the search.</summary>
    public bool Search<TVisitor>(Terrain terrain, ref TVisitor visitor)
        where TVisitor : struct, IEdgeVisitor =>
        Search(terrain, terrain.Root, stackalloc Top[Terrain.MostEdges], ref visitor);

    /// <summary>The same for the tops of a tree's walls.</summary>
    public bool Search<TVisitor>(HeightTree tree, ref TVisitor visitor)
        where TVisitor : struct, IEdgeVisitor =>
        tree.Count > 0 && Search(tree, tree.Groups.Length - 1, ref visitor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Require(
        double inverse, Vector256<double> d, ref Vector256<double> least, ref Vector256<double> most)
    {
        if (inverse > 0)
        {
            least = Vector256.MaxNative(least, d * inverse);
        }
        else
        {
            most = Vector256.MinNative(most, d * inverse);
        }
    }

    /// <summary>Those of four boxes, each up to an elevation, that a line may touch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Meets(
        Vector256<double> minX, Vector256<double> minY, Vector256<double> maxX, Vector256<double> maxY,
        Vector256<double> high)
    {
        Vector256<double> least = default, most = Vector256<double>.One;
        Require(_east, minX - Vector256.Create(_eyes.MaxX), ref least, ref most);
        Require(_west, Vector256.Create(_eyes.MinX) - maxX, ref least, ref most);
        Require(_north, minY - Vector256.Create(_eyes.MaxY), ref least, ref most);
        Require(_south, Vector256.Create(_eyes.MinY) - maxY, ref least, ref most);
        Require(_down, Vector256.Create(_lowestEye) - high, ref least, ref most);
        return Vector256.LessThanOrEqual(least, (most * Slack) + Vector256.Create(Approx.Underflow))
            .ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Search<TVisitor>(HeightTree tree, int number, ref TVisitor visitor)
        where TVisitor : struct, IEdgeVisitor
    {
        ref readonly var group = ref tree.Groups[number];
        uint met = 0;
        for (int first = 0; first < BoxGroup.Width; first += 4)
        {
            Vector256<double> ax = Vector256.LoadUnsafe(in group.Ax[first]),
            ay = Vector256.LoadUnsafe(in group.Ay[first]);
            Vector256<double> bx = Vector256.LoadUnsafe(in group.Bx[first]),
            by = Vector256.LoadUnsafe(in group.By[first]);
            met |= Meets(
                Vector256.MinNative(ax, bx), Vector256.MinNative(ay, by), Vector256.MaxNative(ax, bx),
                Vector256.MaxNative(ay, by),
                Vector256.LoadUnsafe(in group.Height[first])) << first;
        }

        for (met &= (1u << group.Count) - 1; met != 0; met &= met - 1)
        {
            int lane = BitOperations.TrailingZeroCount(met);
            if (number < tree.WallGroups
                ? visitor.Visit(tree.TopOf(number, lane))
                : Search(tree, group.First + lane, ref visitor))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Search<TVisitor>(Terrain terrain, Terrain.Block block, Span<Top> edges, ref TVisitor visitor)
        where TVisitor : struct, IEdgeVisitor
    {
        terrain.Split(block, out var boxes);
        uint met = boxes.Present & Meets(boxes.MinX, boxes.MinY, boxes.MaxX, boxes.MaxY, boxes.High);

        // This puts bit i ^ _first at i.
        met = (_first & 1) == 0 ? met : ((met & 0b0101) << 1) | ((met >> 1) & 0b0101);
        met = (_first & 2) == 0 ? met : ((met & 0b0011) << 2) | (met >> 2);
        for (; met != 0; met &= met - 1)
        {
            var quarter = terrain.Quarter(block, BitOperations.TrailingZeroCount(met) ^ _first);
            if (!quarter.IsLeaf && Search(terrain, quarter, edges, ref visitor))
            {
                return true;
            }

            foreach (ref readonly var edge in edges[..(quarter.IsLeaf ? terrain.EdgesOf(quarter, edges) : 0)])
            {
                if (visitor.Visit(edge))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
