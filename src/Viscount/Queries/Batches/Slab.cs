using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Queries;

/// <summary>The observers of a batch with x from Low up to High, which one thread puts in order.</summary>
/// <remarks>
/// Dividing a batch by place, rather than by position in the list, keeps neighbours together whatever the number of
/// threads.
/// </remarks>
internal readonly record struct Slab(double Low, double High)
{
    private const int Sample = 256;

    /// <summary>Slabs that cover the plane and hold about equal shares.</summary>
    public static Slab[] Cut(ReadOnlySpan<Point> observers, int count)
    {
        // Evenly spaced samples could all fall in one column of a raster.
        var random = new SplitMix(0);

        // The runtime's sort of doubles is not precompiled, and compiling it takes as long as 10,000 counts.
        double[] xs = new double[count == 1 ? 0 : Sample];
        for (int i = 0; i < xs.Length; i++)
        {
            xs[i] = observers[random.Next(observers.Length)].X;
            for (int j = i; j > 0 && xs[j] < xs[j - 1]; j--)
            {
                (xs[j], xs[j - 1]) = (xs[j - 1], xs[j]);
            }
        }

        var slabs = new Slab[count];
        for (int i = 0; i < count; i++)
        {
            slabs[i] = new(
                i == 0 ? double.NegativeInfinity : slabs[i - 1].High,
                i == count - 1 ? double.PositiveInfinity : xs[(i + 1) * Sample / count]);
        }

        return slabs;
    }

    /// <summary>
    /// Checks every observer, and writes this slab's in Hilbert order, with their positions, after those of the slabs
    /// before.
    /// </summary>
    public void Sort(ReadOnlySpan<Point> observers, Span<Point> sorted, Span<int> positions)
    {
        var (low, high, start, end) = (Low, High, 0, 0);
        foreach (var observer in observers)
        {
            observer.RequireInRange(nameof(observers));
            (start, end) = (start + Bit(observer.X < low), end + Bit(observer.X < high));
        }

        ulong[] items = LargeArray.Uninitialized<ulong>(end - start);
        for (int i = 0, count = 0; count < items.Length; i++)
        {
            items[count] = (uint)i;
            count += Bit(observers[i].X < high) - Bit(observers[i].X < low);
        }

        HilbertOrder.Sort(observers, items);
        for (int i = 0; i < items.Length; i++)
        {
            (sorted[start + i], positions[start + i]) = (observers[(int)items[i]], (int)items[i]);
        }
    }

    // Which side an observer is on cannot be predicted, so it must not be a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool value) => Unsafe.BitCast<bool, byte>(value);
}
