using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Mesh;

/// <summary>
/// What differs from a mesh, which stays as it is: the segments that let some observers see through, and the movers.
/// Any number of threads may read it while none changes it.
/// </summary>
internal sealed class Blockers
{
    private readonly Blocking[] _blocking;
    private int _switched;

    /// <summary>Starts as a scene says, without movers.</summary>
    public Blockers(Scene scene)
    {
        (Segments, _blocking) = (scene.SegmentArray, new Blocking[scene.Segments.Length]);
        scene.Blocking.CopyTo(_blocking);
        _switched = _blocking.Count(blocking => blocking != Blocking.Both);
    }

    /// <summary>The scene's segments, then the movers, then room for more.</summary>
    public Segment[] Segments { get; private set; }

    public int FirstMover => _blocking.Length;

    public int MoverCount { get; private set; }

    /// <summary>How many movers fit before <see cref="Segments"/> must be replaced by a larger array.</summary>
    public int MoverRoom => Segments.Length - FirstMover;

    public ReadOnlySpan<Segment> Movers => Segments.AsSpan(FirstMover, MoverCount);

    /// <summary>Whether any of the scene's segments fails to block both ways.</summary>
    public bool HasSwitched => _switched > 0;

    public ReadOnlySpan<Blocking> OfSegments => _blocking;

    public void Set(int segment, Blocking blocking)
    {
        _switched += (blocking != Blocking.Both ? 1 : 0) - (_blocking[segment] != Blocking.Both ? 1 : 0);
        _blocking[segment] = blocking;
    }

    public void SetMovers(ReadOnlySpan<Segment> movers)
    {
        if (movers.Length > MoverRoom)
        {
            var larger = new Segment[FirstMover + Math.Max(256, 2 * movers.Length)];
            Segments.AsSpan(0, FirstMover).CopyTo(larger);
            Segments = larger;
        }

        movers.CopyTo(Segments.AsSpan(FirstMover));
        MoverCount = movers.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Blocks(int segment, Point observer) => _blocking[segment] switch
    {
        Blocking.Both => true,
        Blocking.None => false,
        var side => Predicates.Orient(Segments[segment].A, Segments[segment].B, observer)
            == (side == Blocking.Left ? 1 : -1),
    };

    /// <summary>Whether any segment of a wall blocks an observer. The frame blocks all.</summary>
    public bool Blocks(WallLabels labels, int label, Point observer) =>
        label == labels.Frame || Next(labels, ref label, observer) >= 0;

    /// <summary>Takes the next segment that blocks an observer off a label, or returns −1 if none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(WallLabels labels, ref int label, Point observer)
    {
        while (label != labels.Frame)
        {
            (int segment, label) = labels.Split(label);
            if (Blocks(segment, observer))
            {
                return segment;
            }
        }

        return -1;
    }
}
