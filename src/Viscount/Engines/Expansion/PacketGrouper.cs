using System.Runtime.CompilerServices;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>
/// Groups observers by the triangle they stand in, so that each group can share one traversal as a packet. One to a
/// thread.
/// </summary>
internal sealed class PacketGrouper(PointLocator locator)
{
    private const int MaxObservers = 1024;

    // Fewer than this are quicker in a wavefront.
    private const int SmallestPacket = 4;

    // Observers wait for their packet in a hash table by triangle. Triangles are numbered in spatial order, so
    // neighbours seldom collide.
    private const int Slots = 256;

    private readonly int[] _waiting = new int[Slots * PacketExpansion.Lanes];
    private readonly (int Triangle, int Count)[] _slots = new (int, int)[Slots];
    private readonly int[] _used = new int[MaxObservers];
    private readonly int[] _order = new int[MaxObservers];
    private readonly int[] _sizes = new int[MaxObservers];
    private int _packets;
    private int _gathered;
    private int _firstLoose;
    private int _total;

    /// <summary>
    /// The most observers to arrange at once: in a large mesh, so few that their triangles stay in the cache.
    /// </summary>
    public int Capacity => locator.Mesh.IsLarge ? MaxObservers / 4 : MaxObservers;

    /// <summary>By observer.</summary>
    public Place[] Places { get; } = new Place[MaxObservers];

    /// <summary>The size of each packet.</summary>
    public ReadOnlySpan<int> Sizes => _sizes.AsSpan(0, _packets);

    /// <summary>The observers' numbers: each packet in turn, then the rest, roughly in spatial order.</summary>
    public ReadOnlySpan<int> Order => _order.AsSpan(0, _total);

    /// <summary>Locates some observers and puts them in order, forming packets only if asked to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(ReadOnlySpan<Point> observers, bool formPackets)
    {
        (_packets, _gathered, _firstLoose, _total) = (0, 0, observers.Length, observers.Length);
        locator.LocateAll(observers, Places);
        int used = 0;
        for (int i = 0; i < observers.Length; i++)
        {
            if (!formPackets || Places[i].Contact != Contact.Inside)
            {
                _order[--_firstLoose] = i;
                continue;
            }

            int triangle = (int)((uint)Places[i].HalfEdge / 3), slot = triangle & (Slots - 1);
            ref var waiting = ref _slots[slot];
            if (waiting.Count == 0)
            {
                _used[used++] = slot;
            }
            else if (waiting.Triangle != triangle || waiting.Count == PacketExpansion.Lanes)
            {
                Flush(slot);
            }

            waiting.Triangle = triangle;
            _waiting[(slot * PacketExpansion.Lanes) + waiting.Count++] = i;
        }

        foreach (int slot in _used.AsSpan(0, used))
        {
            Flush(slot);
        }
    }

    /// <summary>Empties a slot into the order: at the front as a packet, or at the back if it holds too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flush(int slot)
    {
        int count = _slots[slot].Count, at;
        if (count < SmallestPacket)
        {
            at = _firstLoose -= count;
        }
        else
        {
            (at, _sizes[_packets++]) = (_gathered, count);
            _gathered += count;
        }

        for (int i = 0; i < count; i++)
        {
            _order[at + i] = _waiting[(slot * PacketExpansion.Lanes) + i];
        }

        _slots[slot].Count = 0;
    }
}
