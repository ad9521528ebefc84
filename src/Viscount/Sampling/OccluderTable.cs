using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.Sampling;

/// <summary>The segments that may hide one target, in buckets by their direction from it.</summary>
/// <remarks>
/// <para>
/// A table is an array of 32-bit words, stored as it is in index files: the number of buckets B; the bits I of a
/// segment's number; the key of the least distance; B + 1 offsets into the table, between which each bucket's entries
/// lie; the segments to try in every direction, up to the first offset; then the entries.
/// </para>
/// <para>
/// The unsigned <see cref="Geometry.Angle"/> a of an observer from the target's first end is in bucket ⌊aB/2³²⌋, and in
/// one of its 2^S slices. With S = min(4, ⌊(32 − I)/3⌋), an entry holds from its lowest bits up: the first slice in
/// which the segment matters, the last, and its ring, in S bits each; then the segment's number.
/// </para>
/// <para>
/// A distance's key is the upper 13 bits of its double, so it grows by two each time the distance doubles. A segment's
/// ring is its distance class: the key of a lower bound on |dx| + |dy| from the target, minus the table's least key,
/// clamped to S bits. If the observer's greatest such distance from the target is in a lower ring, the segment is too
/// far away to hide anything.
/// </para>
/// </remarks>
internal readonly record struct OccluderTable(uint Buckets, int NumberBits, int LeastKey)
{
    /// <summary>The words before the offsets.</summary>
    public const int Header = 3;

    public OccluderTable(ReadOnlySpan<uint> words)
        : this(words[0], (int)words[1], (int)words[2])
    {
    }

    public int FieldBits { get; } = Math.Min(4, (32 - NumberBits) / 3);

    public uint FieldMask => (1u << FieldBits) - 1;

    public static int NumberBitsFor(int segments) => BitOperations.Log2((uint)segments) + 1;

    /// <summary>Whether every offset of a table stays within it, and every number within the scene.</summary>
    public static bool IsValid(ReadOnlySpan<uint> words, int segments)
    {
        if (words is not [>= 1 and var buckets, var bits, _, ..] || bits != NumberBitsFor(segments)
            || buckets >= words.Length - Header)
        {
            return false;
        }

        var offsets = words.Slice(Header, (int)buckets + 1);
        int start = Header + offsets.Length;
        uint end = (uint)start;
        foreach (uint offset in offsets)
        {
            if (offset < end)
            {
                return false;
            }

            end = offset;
        }

        return end == words.Length
            && !words[start..(int)offsets[0]].ContainsAnyExceptInRange(0u, (uint)segments - 1)
            && !words[(int)offsets[0]..].ContainsAnyExceptInRange(
                0u, new OccluderTable(words).Entry(segments, 0, 0, 0) - 1);
    }

    /// <summary>The key of a distance, given the upper half of its double.</summary>
    public static int Key(int upperHalf) => upperHalf >> 19;

    /// <summary>The number of a direction's slice, counted over all buckets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Slice(uint angle) => (uint)(((ulong)angle * Buckets) >> (32 - FieldBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Ring(int upperHalf)
    {
        // Clamps without a branch.
        int ring = Key(upperHalf) - LeastKey;
        return (uint)((ring & ~(ring >> 31)) | (((int)FieldMask - ring) >> 31)) & FieldMask;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Entry(int segment, uint ring, uint firstSlice, uint lastSlice) =>
        ((((((uint)segment << FieldBits) | ring) << FieldBits) | lastSlice) << FieldBits) | firstSlice;
}
