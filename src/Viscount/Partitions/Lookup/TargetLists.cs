using System.Runtime.CompilerServices;

namespace Viscount.Partitions;

/// <summary>
/// The targets behind a lookup index's counts, which only lists need, as numbers of seven bits to a byte.
/// </summary>
/// <remarks>
/// A node's record has the distance back to the record of the nearest node above it, or 0. Then come the targets seen
/// from all of it but not from all of that node: their number, and the steps from each to the next.
/// </remarks>
internal static class TargetLists
{
    /// <summary>Starts a record, and returns where.</summary>
    public static int AddRecord(List<byte> bytes, int? above, ReadOnlySpan<int> gained)
    {
        int start = bytes.Count;
        Add(bytes, start - above ?? 0);
        Add(bytes, gained.Length);
        AddAscending(bytes, gained);
        return start;
    }

    public static void AddAscending(List<byte> bytes, ReadOnlySpan<int> targets)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            Add(bytes, targets[i] - (i == 0 ? 0 : targets[i - 1]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(List<byte> bytes, int number)
    {
        for (; number >= 128; number >>= 7)
        {
            bytes.Add((byte)(number | 128));
        }

        bytes.Add((byte)number);
    }

    /// <summary>Reads one record. Past the end of the bytes it gives zeros, and is not sound.</summary>
    public ref struct Reader(ReadOnlySpan<byte> bytes, uint start)
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;
        private uint _next = start;

        public bool IsSound { get; private set; } = true;

        /// <summary>Appends the record's targets, and returns the distance back to the record above.</summary>
        public uint AddSeen(List<int> seen)
        {
            uint above = (uint)Next();
            for (int left = Next(), target = 0; left > 0 && IsSound; left--)
            {
                seen.Add(target += Next());
            }

            return above;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Next()
        {
            for (int number = 0, shift = 0; _next < (uint)_bytes.Length; shift += 7)
            {
                byte next = _bytes[(int)_next++];
                number |= (next & 127) << shift;
                if (next < 128)
                {
                    return number;
                }
            }

            IsSound = false;
            return 0;
        }
    }
}
