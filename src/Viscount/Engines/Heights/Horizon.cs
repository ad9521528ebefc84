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
    private const int BinBits = 11;
    private const int Bins = 1 << BinBits;
    private const int Shift = 32 - BinBits;
    private const int Width = 8;

    private Column<Block> _blocks;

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

    public void Clear()
    {
        for (var block = _blocks.First; block < _blocks.First + (Bins / Width); block++)
        {
            (block->Slope, block->Nearness) = (Vector256.Create(float.NegativeInfinity), default);
        }
    }

    /// <summary>Hides all but the nearest walls in the bins that lie wholly within some directions.</summary>
    public void Close(int start, uint width)
    {
        for (long bin = ((uint)start >> Shift) + 1; bin < ((uint)start + (long)width) >> Shift; bin++)
        {
            ref var block = ref _blocks.First[(bin % Bins) / Width];
            block.Slope = block.Slope.WithElement((int)(bin % Width), float.MaxValue);
            block.Nearness = block.Nearness.WithElement((int)(bin % Width), float.MaxValue);
        }
    }

    /// <summary>Whether something within these bounds is surely hidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Hides(int start, uint width, float mostNearness, float mostSlope)
    {
        var (first, last) = BinsOf(start, width);
        Vector256<float> nearness = Vector256.Create(mostNearness), slope = Vector256.Create(mostSlope);
        for (int bin = first & -Width; bin <= last; bin += Width)
        {
            var block = _blocks.First + ((uint)bin % Bins / Width);
            var hidden =
                Vector256.GreaterThanOrEqual(block->Slope, slope) & Vector256.GreaterThan(block->Nearness, nearness);
            if ((hidden.AsInt32() | IsOutside(bin, first, last)).ExtractMostSignificantBits() != 0xFF)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Raises the skyline by a wall whose normal is not 0. Returns whether any of it may show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Draw(in Silhouettes walls, int lane)
    {
        // The directions are padded, so the bins that the wall surely covers start that much further in.
        const int Inset = 8;
        var (first, last) = BinsOf(walls.Start[lane], walls.Width[lane]);
        int firstWhole = (int)(((uint)walls.Start[lane] + (long)Inset) >> Shift) + 1;
        int lastWhole = (int)(((uint)walls.Start[lane] + (long)walls.Width[lane] - Inset) >> Shift) - 1;
        Vector256<float> x = Vector256.Create(walls.NormalX[lane]), y = Vector256.Create(walls.NormalY[lane]);
        Vector256<float> most = Vector256.Create(walls.MostNearness[lane]);
        Vector256<float> least = Vector256.Create(walls.LeastNearness[lane]);
        Vector256<float> high = Vector256.Create(walls.MostRise[lane]), low = Vector256.Create(walls.LeastRise[lane]);
        Vector256<float> error = (Vector256.Abs(x) + Vector256.Abs(y)) * Silhouettes.Slack;
        var allHidden = Vector256<int>.AllBitsSet;
        for (int bin = first & -Width; bin <= last; bin += Width)
        {
            // Within a bin the nearness is linear in the angle, so its extremes are at the bin's edges.
            var block = _blocks.First + ((uint)bin % Bins / Width);
            Vector256<float> atStart = (x * block->StartX) + (y * block->StartY);
            Vector256<float> atEnd = (x * block->EndX) + (y * block->EndY);
            var near = Vector256.MinNative(Vector256.MaxNative(atStart, atEnd) + error, most);
            var far = Vector256.MaxNative(Vector256.MinNative(atStart, atEnd) - error, least);
            Vector256<float> top = Vector256.MaxNative(high * near, high * far);
            Vector256<float> bottom = Vector256.MinNative(low * near, low * far);
            var hidden = Vector256.GreaterThanOrEqual(block->Slope, top) & Vector256.GreaterThan(block->Nearness, near);
            allHidden &= hidden.AsInt32() | IsOutside(bin, first, last);

            var rises = Vector256.AndNot(
                Vector256.GreaterThan(bottom, block->Slope).AsInt32(), IsOutside(bin, firstWhole, lastWhole));
            block->Slope = Lanes.Choose(rises, bottom.AsInt32(), block->Slope.AsInt32()).AsSingle();
            block->Nearness = Lanes.Choose(rises, far.AsInt32(), block->Nearness.AsInt32()).AsSingle();
        }

        return allHidden.ExtractMostSignificantBits() != 0xFF;
    }

    /// <summary>The bins that some directions touch. Past a full turn their numbers go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Last) BinsOf(int start, uint width) =>
        ((int)((uint)start >> Shift), (int)(((uint)start + (long)width) >> Shift));

    /// <summary>Negative for those of the eight bins from one on that are not from the first to the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> IsOutside(int bin, int first, int last) =>
        (Vector256.Create(bin - first) + Vector256<int>.Indices)
            | (Vector256.Create(last - bin) - Vector256<int>.Indices);

    /// <summary>Eight bins, with the directions of their edges.</summary>
    private struct Block
    {
        public Vector256<float> Slope, Nearness, StartX, StartY, EndX, EndY;
    }
}
