using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Mesh;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// Counts, and lists if asked to, the distinct targets that an engine marks as seen, for up to 16 observers at once.
/// One to a thread.
/// </summary>
internal sealed class Tally(TargetSet targets)
{
    public const int MaxObservers = 16;

    private readonly int[]? _targetOf = targets.OfSegment;
    private readonly int[] _counts = new int[MaxObservers];

    // A stamp has the number of the round in its upper half and a bit for each observer in its lower half. Stamps of
    // earlier rounds count as blank, so starting a round clears nothing.
    private readonly uint[] _stamps = LargeArray.Zeroed<uint>(targets.End);
    private uint[] _linkStamps = [];
    private uint _round;

    // While listing, the targets that any observer has marked; else null.
    private SortedNumbers? _marked;
    private int[] _list = [];

    public ReadOnlySpan<int> Counts => _counts;

    /// <summary>
    /// Whether only the number of segments is wanted, so that <see cref="AddUnmarked"/> may be used.
    /// </summary>
    public bool OnlyCounts => _targetOf is null && _marked is null;

    private SortedNumbers Listing => field ??= new(targets.End);

    /// <summary>Starts a round, with no marks.</summary>
    public void Begin(bool listing)
    {
        _marked?.Clear();
        _marked = listing ? Listing : null;
        if ((_round += 1 << MaxObservers) == 0)
        {
            Array.Clear(_stamps);
            Array.Clear(_linkStamps);
            _round = 1 << MaxObservers;
        }

        _counts.AsSpan().Clear();
    }

    /// <summary>Whether a target has a mark. A sweep is sure to leave one only while listing.</summary>
    public bool Has(int target) => _stamps[target] > _round;

    /// <summary>An observer's targets, ascending, once a round of listing is over. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> List(int observer = 0)
    {
        var all = _marked!.InOrder();
        int count = _counts[observer];
        if (count == all.Length)
        {
            return all;
        }

        // Each target is written, and kept by advancing, since a branch on whose it is could not be predicted.
        int[] list = _list = _list.Length > count ? _list : new int[2 * (count + 1)];
        uint[] stamps = _stamps;
        int kept = 0;
        foreach (int target in all)
        {
            list[kept] = target;
            kept += (int)(stamps[target] >> observer) & 1;
        }

        Debug.Assert(kept == count, "An observer's count is the number of its marks.");
        return list.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int segment, int observer = 0)
    {
        int target = _targetOf is null ? segment : _targetOf[segment];
        if (target >= 0)
        {
            _counts[observer] += Stamp(ref _stamps[target], _round, observer);
            _marked?.Add(target);
        }
    }

    /// <summary>
    /// Counts some segments for the only observer without marking them. They must not be marked, or added again.
    /// </summary>
    public void AddUnmarked(int segments) => _counts[0] += segments;

    /// <summary>Marks every segment that a wall edge belongs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MarkWall(WallLabels labels, int label, int observer = 0)
    {
        if (label < labels.Frame)
        {
            Mark(label, observer);
        }
        else if (label > labels.Frame)
        {
            MarkCoincident(labels, label, observer);
        }
    }

    /// <summary>Marks the walls that some windows have reached, each for its own observer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void MarkWalls(Triangulation mesh, WindowTable hits)
    {
        var (frame, round, marked) = (mesh.Labels.Frame, _round, _marked);
        fixed (WallSide* sides = mesh.Sides)
        fixed (uint* stamps = _stamps)
        fixed (int* counts = _counts, targetOf = _targetOf)
        {
            nint tag = WindowTable.Tag * hits.Stride;
            for (int* row = hits.First, end = row + hits.Count; row < end; row++)
            {
                int target = sides[(uint)~*row].Label, observer = row[tag] & WindowTable.ObserverMask;
                if (target >= frame)
                {
                    MarkWall(mesh.Labels, target, observer);
                }
                else if (targetOf is null || (target = targetOf[(uint)target]) >= 0)
                {
                    counts[(uint)observer] += Stamp(ref stamps[(uint)target], round, observer);
                    marked?.Add(target);
                }
            }
        }
    }

    /// <summary>Marks the walls that a packet has reached, each for its own set of the first eight observers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void MarkWalls(Triangulation mesh, ReadOnlySpan<PacketLink> hits)
    {
        var (frame, round, marked, counts) = (mesh.Labels.Frame, _round, _marked, Vector256<int>.Zero);
        int shared = 0;
        fixed (WallSide* sides = mesh.Sides)
        fixed (uint* stamps = _stamps)
        fixed (int* targetOf = _targetOf)
        {
            foreach (var (link, observers) in hits)
            {
                int target = sides[(uint)~link].Label;
                if (target >= frame)
                {
                    shared |= target - frame;
                }
                else if (targetOf is null || (target = targetOf[(uint)target]) >= 0)
                {
                    var bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
                    int fresh = observers & ~(int)StampAll(ref stamps[(uint)target], round, (uint)observers);
                    counts -= Vector256.Equals(Vector256.Create(fresh) & bits, bits);
                    marked?.Add(target);
                }
            }
        }

        (counts + Vector256.Create(_counts)).CopyTo(_counts);
        for (int i = 0; shared != 0 && i < hits.Length; i++)
        {
            int label = mesh.Sides[~hits[i].Link].Label;
            for (int rest = label > frame ? hits[i].Observers : 0; rest != 0; rest &= rest - 1)
            {
                MarkCoincident(mesh.Labels, label, BitOperations.TrailingZeroCount(rest));
            }
        }
    }

    /// <summary>Sets an observer's bit. Returns 1 if it was clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Stamp(ref uint stamp, uint round, int observer) =>
        (int)(~StampAll(ref stamp, round, 1u << observer) >> observer) & 1;

    /// <summary>
    /// Sets some observers' bits without a branch. Returns those that were set before, in this round.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint StampAll(ref uint stamp, uint round, uint observers)
    {
        uint old = stamp;
        old &= (uint)(((long)round - old - 1) >> 63);
        stamp = old | round | observers;
        return old;
    }

    /// <summary>
    /// Marks a list of coincident segments. Lists share their tails, so it stops at one that is marked.
    /// </summary>
    private void MarkCoincident(WallLabels labels, int label, int observer)
    {
        if (_linkStamps.Length < labels.LinkCount)
        {
            _linkStamps = new uint[labels.LinkCount];
        }

        while (label > labels.Frame)
        {
            if (Stamp(ref _linkStamps[label - labels.Frame - 1], _round, observer) == 0)
            {
                return;
            }

            (int segment, label) = labels.Split(label);
            Mark(segment, observer);
        }

        Mark(label, observer);
    }
}
