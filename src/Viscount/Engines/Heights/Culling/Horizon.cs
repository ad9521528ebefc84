using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// A coarse skyline, which drops what is surely hidden. For each narrow bin of directions it holds the least slope and
/// the least nearness of one wall that covers all of the bin: the steepest so far. One to a thread.
/// </summary>
/// <remarks>The bounds that it takes are those of <see cref="Silhouettes"/>.</remarks>
internal sealed unsafe class Horizon
{
    public const uint BinWidth = 1u << Shift;

    private const int BinBits = 11;
    private const int Bins = 1 << BinBits;
    private const int Shift = 32 - BinBits;
    private const int Width = 8;

    private Column<Block> _blocks;

    // The sign bit where only slopes count. That makes every nearness negative, and so less than any in a bin.
    private float _sign;

    public Horizon()
    {
        _blocks.Grow(Bins / Width);
        for (int bin = 0; bin < Bins; bin++)
        {
            ref var block = ref _blocks.First[bin / Width];
            var (start, end) = (Angle.Direction(bin << Shift), Angle.Direction((bin + 1) << Shift));
            block.StartX = block.StartX.WithElement(bin % Width, (float)start.X);
            block.StartY = block.StartY.WithElement(bin % Width, (float)start.Y);
            block.EndX = block.EndX.WithElement(bin % Width, (float)end.X);
            block.EndY = block.EndY.WithElement(bin % Width, (float)end.Y);
        }
    }

    /// <summary>Starts with nothing drawn, to find what may be seen.</summary>
    public void Clear()
    {
        _sign = 0;
        for (var block = _blocks.First; block < _blocks.First + (Bins / Width); block++)
        {
            (block->Slope, block->Nearness) = (Vector256.Create(float.NegativeInfinity), default);
        }
    }

    /// <summary>
    /// Starts from a plane through the eye, to find what may be on the skyline. From then on a wall also hides lower
    /// ones that are in front of it.
    /// </summary>
    /// <param name="x">The plane's slope along x.</param>
    /// <param name="y">Its slope along y.</param>
    public void ClearForSkyline(float x, float y)
    {
        _sign = -0f;
        var error = Vector256.Create((Math.Abs(x) + Math.Abs(y)) * Silhouettes.Slack);
        for (var block = _blocks.First; block < _blocks.First + (Bins / Width); block++)
        {
            block->Nearness = Vector256<float>.One;
            block->Slope = Vector256.MinNative(
                (block->StartX * x) + (block->StartY * y), (block->EndX * x) + (block->EndY * y)) - error;
        }
    }

    /// <summary>Hides all but the nearest walls in the bins that lie wholly within some directions.</summary>
    public void Close(int start, uint width) => Raise(start, width, float.MaxValue, float.MaxValue);

    /// <summary>Draws something in the bins that lie wholly within some directions.</summary>
    public void Raise(int start, uint width, float leastNearness, float leastSlope)
    {
        int first = (start >>> Shift) + 1, last = (int)(((uint)start + (long)width) >> Shift) - 1;
        Vector256<float> nearness = Vector256.Create(leastNearness), slope = Vector256.Create(leastSlope);
        for (int bin = first & -Width; bin <= last; bin += Width)
        {
            var bins = Vector256.Create(bin) + Vector256<int>.Indices;
            BlockOf(bin)->Raise((bins - Vector256.Create(first)) | (Vector256.Create(last) - bins), slope, nearness);
        }
    }

    /// <summary>Whether something within these bounds is surely hidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Hides(int start, uint width, float mostNearness, float mostSlope)
    {
        int first = start >>> Shift, last = (int)(((uint)start + (long)width) >> Shift);
        Vector256<float> nearness = Vector256.Create(mostNearness) | Vector256.Create(_sign);
        var slope = Vector256.Create(mostSlope);
        uint before = (1u << (first % Width)) - 1;
        for (int bin = first & -Width; ; bin += Width, before = 0)
        {
            uint shown = ~(BlockOf(bin)->Hides(nearness, slope).ExtractMostSignificantBits() | before) & 0xFF;
            if ((shown != 0) | (bin + Width > last))
            {
                return bin + BitOperations.TrailingZeroCount(shown) > last;
            }
        }
    }

    /// <summary>Raises the skyline by some walls that have normals. Returns those of which any part may show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Draw(in Silhouettes walls, uint lanes)
    {
        // The directions are padded, so the bins that a wall surely covers start that much further in. Past a full turn
        // the bins' numbers go on.
        Vector256<int> inset = Vector256.Create(8), firsts = walls.Start >>> Shift;
        var from = (walls.Start & Vector256.Create((1 << Shift) - 1)).AsUInt32();
        var to = from + walls.Width;
        var lasts = firsts + (to >>> Shift).AsInt32();
        var firstWholes = firsts + ((from.AsInt32() + inset) >>> Shift) + Vector256<int>.One;
        var lastWholes =
            firsts + ((to.AsInt32() - inset + Vector256.Create(1 << Shift)) >>> Shift) - Vector256.Create(2);
        var errors = (Vector256.Abs(walls.NormalX) + Vector256.Abs(walls.NormalY)) * Silhouettes.Slack;
        var sign = Vector256.Create(_sign);
        uint shown = 0;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            Vector256<int> first = Lanes.Spread(firsts, lane), last = Lanes.Spread(lasts, lane);
            Vector256<int> firstWhole = Lanes.Spread(firstWholes, lane), lastWhole = Lanes.Spread(lastWholes, lane);
            Vector256<float> x = Lanes.Spread(walls.NormalX, lane), y = Lanes.Spread(walls.NormalY, lane);
            Vector256<float> error = Lanes.Spread(errors, lane);
            var bins = (first & Vector256.Create(-Width)) + Vector256<int>.Indices;
            var allHidden = Vector256<int>.AllBitsSet;
            for (int bin = bins[0], end = last[0]; bin <= end; bin += Width, bins += Vector256.Create(Width))
            {
                // Within a bin the nearness is linear in the angle, so its extremes are at the bin's edges.
                var block = BlockOf(bin);
                var atStart = Vector256.MultiplyAddEstimate(x, block->StartX, y * block->StartY);
                var atEnd = Vector256.MultiplyAddEstimate(x, block->EndX, y * block->EndY);
                var near = Vector256.MinNative(
                    Vector256.MaxNative(atStart, atEnd) + error, Lanes.Spread(walls.MostNearness, lane));
                var far = Vector256.MaxNative(
                    Vector256.MinNative(atStart, atEnd) - error, Lanes.Spread(walls.LeastNearness, lane));
                Vector256<float> high = Lanes.Spread(walls.MostRise, lane), low = Lanes.Spread(walls.LeastRise, lane);
                Vector256<float> top = Vector256.MaxNative(high * near, high * far);
                Vector256<float> bottom = Vector256.MinNative(low * near, low * far);
                allHidden &= block->Hides(near | sign, top) | (bins - first) | (last - bins);
                block->Raise((bins - firstWhole) | (lastWhole - bins), bottom, far);
            }

            shown |= (allHidden.ExtractMostSignificantBits() != 0xFF ? 1u : 0) << lane;
        }

        return shown;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block* BlockOf(int bin) => _blocks.First + ((uint)bin % Bins / Width);

    /// <summary>Eight bins, with the directions of their edges.</summary>
    private struct Block
    {
        public Vector256<float> Slope, Nearness, StartX, StartY, EndX, EndY;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector256<int> Hides(Vector256<float> nearness, Vector256<float> slope) =>
            (Vector256.GreaterThanOrEqual(Slope, slope) & Vector256.GreaterThan(Nearness, nearness)).AsInt32();

        /// <summary>Puts a wall in the bins where it is steeper, but for those whose lanes are negative.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Raise(Vector256<int> isOutside, Vector256<float> slope, Vector256<float> nearness)
        {
            var rises = Vector256.AndNot(Vector256.GreaterThan(slope, Slope).AsInt32(), isOutside);
            Slope = Lanes.Choose(rises, slope.AsInt32(), Slope.AsInt32()).AsSingle();
            Nearness = Lanes.Choose(rises, nearness.AsInt32(), Nearness.AsInt32()).AsSingle();
        }
    }
}
