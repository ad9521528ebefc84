using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.Runtime;

/// <summary>Collects numbers below a bound, and lists them in order and once each, with no comparisons.</summary>
/// <remarks>
/// Each number has a bit, and each word of 64 bits has a bit in a summary. So listing takes time in proportion to the
/// numbers listed, plus a scan of one word for each 4,096 of the bound.
/// </remarks>
internal sealed unsafe class SortedNumbers
{
    // Pinned arrays, so that adding needs no bounds checks.
    private readonly ulong[] _summary;
    private readonly ulong[] _words;
    private readonly ulong* _firstSummary;
    private readonly ulong* _firstWord;
    private int[] _listed = new int[256];
    private int? _count;

    public SortedNumbers(int bound)
    {
        _words = GC.AllocateArray<ulong>((bound >> 6) + 1, pinned: true);
        _summary = GC.AllocateArray<ulong>((bound >> 12) + 1, pinned: true);
        _firstWord = (ulong*)Unsafe.AsPointer(ref _words[0]);
        _firstSummary = (ulong*)Unsafe.AsPointer(ref _summary[0]);
    }

    /// <summary>
    /// Adds a number from 0 to the bound. Not allowed between <see cref="InOrder"/> and <see cref="Clear"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int number)
    {
        _firstWord[(uint)number >> 6] |= 1UL << number;
        _firstSummary[(uint)number >> 12] |= 1UL << (number >> 6);
    }

    public ReadOnlySpan<int> InOrder()
    {
        _count ??= MoveToList();
        return _listed.AsSpan(0, _count.Value);
    }

    public void Clear()
    {
        InOrder();
        _count = null;
    }

    /// <summary>Lists the numbers, clears their bits, and returns how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MoveToList()
    {
        int count = 0;
        for (int block = 0, skip; (skip = _summary.AsSpan(block).IndexOfAnyExcept(0UL)) >= 0; _summary[block++] = 0)
        {
            block += skip;
            for (ulong words = _summary[block]; words != 0; words &= words - 1)
            {
                if (_listed.Length < count + 64)
                {
                    Array.Resize(ref _listed, 2 * _listed.Length);
                }

                int word = (block << 6) + BitOperations.TrailingZeroCount(words), first = word << 6;
                ulong bits = _words[word];
                _words[word] = 0;

                // Four are written at a time, whether there are so many or not, which saves mispredicted branches.
                ref int next = ref _listed[count];
                for (count += BitOperations.PopCount(bits); bits != 0; next = ref Unsafe.Add(ref next, 4))
                {
                    next = first + TakeLowest(ref bits);
                    Unsafe.Add(ref next, 1) = first + TakeLowest(ref bits);
                    Unsafe.Add(ref next, 2) = first + TakeLowest(ref bits);
                    Unsafe.Add(ref next, 3) = first + TakeLowest(ref bits);
                }
            }
        }

        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int TakeLowest(ref ulong bits)
        {
            int lowest = BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return lowest;
        }
    }
}
