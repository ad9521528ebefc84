namespace Viscount.Runtime;

/// <summary>Sorts 64-bit items by their upper half, in linear time. The lower half is the caller's payload.</summary>
internal static class RadixSort
{
    private const int Bits = 11;
    private const int Mask = (1 << Bits) - 1;

    public static ulong Item(uint key, int payload) => ((ulong)key << 32) | (uint)payload;

    /// <summary>
    /// Sorts in place, given scratch space at least as long. Items with equal keys keep their order if their payloads
    /// were ascending.
    /// </summary>
    public static void Sort(Span<ulong> items, Span<ulong> scratch)
    {
        if (items.Length < 256)
        {
            items.Sort();
            return;
        }

        Span<int> starts = stackalloc int[3 << Bits];
        foreach (ulong item in items)
        {
            starts[(int)(item >> 32) & Mask]++;
            starts[(1 << Bits) + ((int)(item >> (32 + Bits)) & Mask)]++;
            starts[(2 << Bits) + (int)(item >> (32 + (2 * Bits)))]++;
        }

        scratch = scratch[..items.Length];
        Scatter(items, scratch, starts[..(1 << Bits)], 32);
        Scatter(scratch, items, starts.Slice(1 << Bits, 1 << Bits), 32 + Bits);
        Scatter(items, scratch, starts[(2 << Bits)..], 32 + (2 * Bits));
        scratch.CopyTo(items);
    }

    private static void Scatter(Span<ulong> from, Span<ulong> to, Span<int> starts, int shift)
    {
        for (int i = 0, sum = 0; i < starts.Length; i++)
        {
            (starts[i], sum) = (sum, sum + starts[i]);
        }

        foreach (ulong item in from)
        {
            to[starts[(int)(item >> shift) & Mask]++] = item;
        }
    }
}
