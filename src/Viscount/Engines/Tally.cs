using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Mesh;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>The walls that an expansion has reached, as rows of a table.</summary>
internal interface IWallHits
{
    /// <summary>The link to a row's wall.</summary>
    int Link(nint row);

    /// <summary>A bit for each observer who sees it.</summary>
    uint Observers(nint row);
}

/// <summary>
/// Counts, and lists if asked to, the distinct targets that an engine marks as seen, for up to 16 observers at once.
/// One to a thread.
/// </summary>
internal sealed class Tally(TargetSet targets)
{
    public const int MaxObservers = 16;

    private int[]? _targetOf = targets.OfSegment;
    private readonly int[] _counts = new int[MaxObservers];

    // A stamp has the number of the round in its upper half and a bit for each observer in its lower half. Stamps of
    // earlier rounds count as blank, so starting a round clears nothing.
    private uint[] _stamps = LargeArray.Zeroed<uint>(targets.End);
    private uint[] _linkStamps = [];
    private uint _round;

    // While listing, the targets that any observer has marked; else null.
    private SortedNumbers? _marked;
    private SortedNumbers? _listing;
    private int[] _list = [];

    public ReadOnlySpan<int> Counts => _counts;

    /// <summary>
    /// Whether only the number of segments is wanted, so that <see cref="AddUnmarked"/> may be used.
    /// </summary>
    public bool OnlyCounts => _targetOf is null && _marked is null;

    private SortedNumbers Listing => _listing ??= new(_stamps.Length);

    /// <summary>Counts other targets from the next round on. Allocates only if they are the most so far.</summary>
    public void Use(TargetSet others)
    {
        _targetOf = others.OfSegment;
        if (others.End > _stamps.Length)
        {
            (_stamps, _listing) = (LargeArray.Zeroed<uint>(others.End), null);
        }
    }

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

    /// <summary>Whether marking a segment would add to the only observer's count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Lacks(int segment) => _targetOf is null || (_targetOf[segment] is >= 0 and int target && !Has(target));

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

    /// <summary>Marks the walls that an expansion has reached, each for its own set of observers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void MarkWalls<THits>(Triangulation mesh, THits hits, int count, bool coincidentToo = true)
        where THits : struct, IWallHits
    {
        // The counts grow in a register, a lane for each observer: adding to memory would wait for the last hit's
        // store.
        var bits =
            Vector256.Create((ushort)1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var (frame, round, marked, coincident) = (mesh.Labels.Frame, _round, _marked, 0);
        fixed (WallSide* sides = mesh.Sides)
        fixed (uint* stamps = _stamps)
        fixed (int* targetOf = _targetOf)
        {
            for (nint i = 0; i < count;)
            {
                var counts = Vector256<ushort>.Zero;
                for (nint end = Math.Min(count, i + ushort.MaxValue); i < end; i++)
                {
                    int target = sides[(uint)~hits.Link(i)].Label;
                    if (target >= frame)
                    {
                        coincident |= target - frame;
                    }
                    else if (targetOf is null || (target = targetOf[(uint)target]) >= 0)
                    {
                        uint observers = hits.Observers(i);
                        uint fresh = observers & ~StampAll(ref stamps[(uint)target], round, observers);
                        counts -= Vector256.Equals(Vector256.Create((ushort)fresh) & bits, bits);
                        marked?.Add(target);
                    }
                }

                (Vector256.WidenLower(counts).AsInt32() + Vector256.Create(_counts)).CopyTo(_counts);
                (Vector256.WidenUpper(counts).AsInt32() + Vector256.Create(_counts, 8)).CopyTo(_counts, 8);
            }
        }

        for (int i = 0; coincidentToo && coincident != 0 && i < count; i++)
        {
            int label = mesh.Sides[~hits.Link(i)].Label;
            for (uint rest = label > frame ? hits.Observers(i) : 0; rest != 0; rest &= rest - 1)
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
