using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Mesh;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// Counts the distinct targets that an engine marks, for up to 16 observers at once. One to a thread.
/// </summary>
internal sealed class Tally(TargetSet targets)
{
    public const int MaxObservers = 16;

    private readonly int[]? _targetOf = targets.OfSegment;
    private readonly int[] _counts = new int[MaxObservers];
    private readonly List<int> _found = [];

    // A stamp is the round in its upper half and a bit for each observer in its lower, so a round clears nothing.
    private readonly uint[] _stamps = LargeArray.Zeroed<uint>(targets.End);
    private uint[] _linkStamps = [];
    private uint _round;
    private bool _listing;

    public ReadOnlySpan<int> Counts => _counts;

    /// <summary>Whether only the number of segments is wanted, so that <see cref="AddUnmarked"/> may be used.</summary>
    public bool OnlyCounts => _targetOf is null && !_listing;

    /// <summary>Forgets all marks. If listing, there must be one observer only.</summary>
    public void Begin(bool listing)
    {
        _listing = listing;
        Restart();
    }

    /// <summary>Forgets the marks of an engine that gave up.</summary>
    public void Restart()
    {
        if ((_round += 1 << MaxObservers) == 0)
        {
            Array.Clear(_stamps);
            Array.Clear(_linkStamps);
            _round = 1 << MaxObservers;
        }

        _counts.AsSpan().Clear();
        _found.Clear();
    }

    /// <summary>Whether a target has a mark. A sweep is sure to leave one only while listing.</summary>
    public bool Has(int target) => _stamps[target] > _round;

    /// <summary>The targets marked while listing, ascending.</summary>
    public int[] ToArray()
    {
        int[] found = [.. _found];
        Array.Sort(found);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int segment, int observer = 0)
    {
        int target = _targetOf is null ? segment : _targetOf[segment];
        if (target >= 0)
        {
            int fresh = Stamp(ref _stamps[target], _round, observer);
            _counts[observer] += fresh;
            if (_listing && fresh != 0)
            {
                _found.Add(target);
            }
        }
    }

    /// <summary>
    /// Counts some segments for the only observer without marking them. They must not be marked, or added again.
    /// </summary>
    public void AddUnmarked(int segments) => _counts[0] += segments;

    /// <summary>Marks every segment that a piece of wall belongs to.</summary>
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

    /// <summary>Marks the walls that some links lead to, each for its own observer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void MarkWalls(Triangulation mesh, ReadOnlySpan<int> links, ReadOnlySpan<int> observers)
    {
        var (plain, round) = (_listing ? 0 : mesh.Labels.Frame, _round);
        fixed (WallSide* sides = mesh.Sides)
        fixed (uint* stamps = _stamps)
        fixed (int* counts = _counts, targetOf = _targetOf)
        {
            observers = observers[..links.Length];
            for (int i = 0; i < links.Length; i++)
            {
                int target = sides[(uint)~links[i]].Label, observer = observers[i];
                if (target >= plain)
                {
                    MarkWall(mesh.Labels, target, observer);
                }
                else if (targetOf is null || (target = targetOf[(uint)target]) >= 0)
                {
                    counts[(uint)observer] += Stamp(ref stamps[(uint)target], round, observer);
                }
            }
        }
    }

    /// <summary>
    /// Marks the walls that some trips end at, each for its own set of the first eight observers. Not for listing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void MarkWalls(Triangulation mesh, ReadOnlySpan<PacketLink> hits)
    {
        var (frame, round, counts) = (mesh.Labels.Frame, _round, Vector256<int>.Zero);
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
                    counts -= Vector256.Equals(
                        Vector256.Create(observers & ~(int)StampAll(ref stamps[(uint)target], round, (uint)observers))
                            & bits,
                        bits);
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
