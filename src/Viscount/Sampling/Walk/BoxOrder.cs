using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>Orders segments so that each aligned run of 64, 256, 1024, … of them has a small bounding box.</summary>
/// <remarks>
/// A run is cut into four across its longer side, by rank, so clusters need no special care. Segments that are long for
/// their run go to its end, where they enlarge few boxes. The order bears on speed alone.
/// </remarks>
internal static class BoxOrder
{
    public const int ScratchBytesPerSegment = sizeof(ulong);

    private const int Glimpsed = 16;

    /// <summary>The segments' numbers in order.</summary>
    public static int[] Of(Segment[] scene, CancellationToken cancellation)
    {
        ulong[] items = LargeArray.Uninitialized<ulong>(scene.Length);
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = (uint)i;
        }

        Arrange(scene, items, cancellation);
        int[] order = LargeArray.Uninitialized<int>(scene.Length);
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = (int)items[i];
        }

        return order;
    }

    private static void Arrange(Segment[] scene, Span<ulong> run, CancellationToken cancellation)
    {
        if (run.Length <= BoxTree.LeafSize)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        int part = BoxTree.LeafSize;
        while (4 * part < run.Length)
        {
            part *= 4;
        }

        AssignKeys(scene, run);
        Separate(run, 0, run.Length, part);
        Debug.Assert(IsSeparated(run, part), "Every item of a part is less than every item of the next.");
        for (int start = 0; start < run.Length; start += part)
        {
            Arrange(scene, run.Slice(start, Math.Min(part, run.Length - start)), cancellation);
        }
    }

    /// <summary>Keys a run by whether a segment is long, then by its place along the run's longer side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AssignKeys(Segment[] scene, Span<ulong> run)
    {
        var glimpse = Bounds.Empty;
        for (int i = 0; i < Glimpsed; i++)
        {
            glimpse = glimpse.Including(Middle(scene[(int)run[Scattered(i, run.Length)]]));
        }

        bool alongX = glimpse.Width >= glimpse.Height;
        double Place(ulong item) => alongX ? Middle(scene[(int)item]).X : Middle(scene[(int)item]).Y;

        // Places are taken from a median, since a key keeps too few bits to tell them apart from an outlier.
        double origin = Median(Place(run[0]), Place(run[run.Length / 2]), Place(run[^1]));
        double longest = Math.Max(glimpse.Width, glimpse.Height) / 2;
        foreach (ref ulong item in run)
        {
            var (a, b) = scene[(int)item];
            long bits = BitConverter.DoubleToInt64Bits(Place(item) - origin);
            uint ascending = (uint)((ulong)(bits ^ ((bits >> 63) | long.MinValue)) >> 33);
            bool isLong = double.MaxNative(Math.Abs(b.X - a.X), Math.Abs(b.Y - a.Y)) > longest;
            item = RadixSort.Item(ascending | (isLong ? 1u << 31 : 0), (int)item);
        }
    }

    /// <summary>Quickselect for every multiple of <paramref name="part"/> at once. The items are distinct.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Separate(Span<ulong> run, int start, int end, int part)
    {
        while (end - start > 1 && (start ^ (end - 1)) >= part)
        {
            var rest = run[start..end];
            int pivotAt = Scattered((int)rest[0] + rest.Length, rest.Length), below = 0;
            ulong pivot = rest[pivotAt];
            rest[pivotAt] = rest[^1];
            for (int i = 0; i < rest.Length - 1; i++)
            {
                // Swaps every time, since a branch here would be mispredicted half the time.
                ulong item = rest[i];
                (rest[i], rest[below]) = (rest[below], item);
                below += Unsafe.BitCast<bool, byte>(item < pivot);
            }

            rest[^1] = rest[below];
            rest[below] = pivot;
            Separate(run, start, start + below, part);
            start += below + 1;
        }
    }

    private static bool IsSeparated(ReadOnlySpan<ulong> run, int part)
    {
        ulong greatest = 0, greatestOfEarlierParts = 0;
        for (int i = 0; i < run.Length; i++)
        {
            greatestOfEarlierParts = i % part == 0 ? greatest : greatestOfEarlierParts;
            greatest = Math.Max(greatest, run[i]);
            if (run[i] < greatestOfEarlierParts)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Positions that follow no period of the input, by the golden ratio.</summary>
    private static int Scattered(int i, int length) => (int)((ulong)((uint)(i + 1) * 0x9E3779B9u) * (uint)length >> 32);

    private static Point Middle(in Segment s) => new((s.A.X + s.B.X) / 2, (s.A.Y + s.B.Y) / 2);

    private static double Median(double a, double b, double c) => Math.Clamp(c, Math.Min(a, b), Math.Max(a, b));
}
