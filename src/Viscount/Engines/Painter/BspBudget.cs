using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Accounts for the arrays of a tree being built, and refuses one that will not fit as early as that can be foreseen.
/// </summary>
internal sealed class BspBudget(int segmentCount, long limit)
{
    // A tree with fewer fragments than this is too small a sample to project from.
    private const int FairSample = 20_000;

    // The painter packs a node's number and two flags into an int.
    private const int MaxLength = 1 << 29;

    private static readonly int BytesPerFragment = Unsafe.SizeOf<Fragment>() + Unsafe.SizeOf<BspNode>();

    private long _used;

    /// <summary>Refuses at once if even a tree that cuts no segment, and its two work lists, might not fit.</summary>
    public void RequireUncut(int walls)
    {
        long needed = (long)walls * (BytesPerFragment + (2 * Unsafe.SizeOf<Fragment>()));
        if (needed > limit)
        {
            throw Refusal(needed, limit);
        }
    }

    /// <summary>Makes an array at least so long. While it is copied, the old and the new one both count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve<T>(ref T[] array, int length)
    {
        if (length > array.Length)
        {
            Grow(ref array, length);
        }
    }

    /// <summary>
    /// Predicts the size of the tree, and refuses it if that is past the limit. Builds trees of random samples, each
    /// four times the last, and extrapolates their growth, which is at most 16-fold a round since crossings are at most
    /// quadratic. A margin of 1.3 for each remaining round allows for sampling noise.
    /// </summary>
    public void Forecast(Segment[] segments, CancellationToken cancellation)
    {
        var random = new SplitMix(2);
        int last = 0;
        for (int roundsLeft = (int)Math.Log(segments.Length / 16.0, 4); roundsLeft > 0; roundsLeft--)
        {
            int odds = 1 << (2 * roundsLeft);
            var budget = new BspBudget(segmentCount, limit) { _used = _used };
            Segment[] sample = [.. segments.Where(_ => random.Next(odds) == 0)];
            int size = new BspBuilder(sample, budget, cancellation).Build(forecasts: false).Fragments.Length;
            if (size > FairSample && last > 0)
            {
                double growth = Math.Min(16, (double)size / last);
                double projected = (double)BytesPerFragment * size * Math.Pow(growth, roundsLeft);
                if (projected > limit * Math.Pow(1.3, roundsLeft))
                {
                    throw Refusal(projected, limit);
                }

                if ((double)BytesPerFragment * size * Math.Pow(16, roundsLeft) < limit)
                {
                    return;
                }
            }

            last = size;
        }
    }

    private void Grow<T>(ref T[] array, int length)
    {
        long size = Unsafe.SizeOf<T>(), capacity = Math.Max(length, Math.Min(MaxLength, array.Length * 3L / 2));
        long peak = _used + (capacity * size);
        if (peak > limit || length > MaxLength)
        {
            throw Refusal(peak, Math.Min(limit, _used + (MaxLength * size)));
        }

        _used = peak - (array.Length * size);
        Array.Resize(ref array, (int)capacity);
    }

    private MemoryLimitException Refusal(double needed, long inForce) =>
        new($"The BSP tree of {segmentCount} segments", needed, inForce, "raise the limit or use the sweep engine");
}
