using System.Runtime.CompilerServices;

namespace Viscount.Partitions;

/// <summary>
/// Encodes which targets are seen from each node of a lookup index. Queries that list targets read this, and queries
/// that only count do not.
/// </summary>
/// <remarks>
/// <para>
/// A node's <b>record</b> holds the targets that are seen from everywhere in the node but not from everywhere in its
/// parent. So a leaf's whole list is the union of the records on its path to the root. An inner node that adds no
/// target has no record.
/// </para>
/// <para>
/// A record starts with the distance in bytes back to the record of the nearest ancestor that has one, or 0 if none
/// has. Then come the number of targets, and the targets in ascending order, each as its difference from the one
/// before. Every number is a varint: seven bits to a byte, low bits first, with the top bit set if more follow.
/// </para>
/// </remarks>
internal static class TargetLists
{
    /// <summary>
    /// Appends a record, given the position of its ancestor's record if there is one. Returns its own position.
    /// </summary>
    public static int AddRecord(List<byte> bytes, int? parent, ReadOnlySpan<int> targets)
    {
        int start = bytes.Count;
        AddVarint(bytes, start - parent ?? 0);
        AddVarint(bytes, targets.Length);
        AddDeltas(bytes, targets);
        return start;
    }

    /// <summary>Appends ascending targets, each as its difference from the one before.</summary>
    public static void AddDeltas(List<byte> bytes, ReadOnlySpan<int> targets)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            AddVarint(bytes, targets[i] - (i == 0 ? 0 : targets[i - 1]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddVarint(List<byte> bytes, int number)
    {
        for (; number >= 128; number >>= 7)
        {
            bytes.Add((byte)(number | 128));
        }

        bytes.Add((byte)number);
    }

    /// <summary>
    /// Reads one record. Reading past the end of the bytes gives zeros, and makes <see cref="IsValid"/> false.
    /// </summary>
    public ref struct Reader(ReadOnlySpan<byte> bytes, uint start)
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;
        private uint _next = start;

        public bool IsValid { get; private set; } = true;

        /// <summary>
        /// Appends the record's targets to a list. Returns the distance back to its ancestor's record, or 0.
        /// </summary>
        public uint AppendTargets(List<int> seen)
        {
            uint parentOffset = (uint)Next();
            for (int left = Next(), target = 0; left > 0 && IsValid; left--)
            {
                seen.Add(target += Next());
            }

            return parentOffset;
        }

        /// <summary>Reads one varint.</summary>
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

            IsValid = false;
            return 0;
        }
    }
}
