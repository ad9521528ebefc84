using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>
/// Locates neighbouring observers, and parts them into convoys that share a triangle, and the rest. One to a thread.
/// </summary>
internal sealed class PacketGrouper(PointLocator locator)
{
    private const int MaxObservers = 1024;

    // Fewer than this are quicker in a flood.
    private const int LeastConvoy = 4;

    // Triangles are numbered in spatial order, so neighbours seldom share a slot.
    private const int Slots = 256;

    private readonly int[] _waiting = new int[Slots * PacketExpansion.Lanes];
    private readonly (int Triangle, int Count)[] _slots = new (int, int)[Slots];
    private readonly int[] _used = new int[MaxObservers];
    private readonly int[] _order = new int[MaxObservers];
    private readonly int[] _sizes = new int[MaxObservers];
    private int _convoys;
    private int _gathered;
    private int _firstLoose;
    private int _total;

    /// <summary>
    /// The most observers to arrange at once: in a large mesh, so few that their triangles stay in the cache.
    /// </summary>
    public int Capacity => locator.Mesh.IsLarge ? MaxObservers / 4 : MaxObservers;

    /// <summary>By observer.</summary>
    public Place[] Places { get; } = new Place[MaxObservers];

    /// <summary>The size of each convoy.</summary>
    public ReadOnlySpan<int> Sizes => _sizes.AsSpan(0, _convoys);

    /// <summary>The observers' numbers: each convoy in turn, then the rest, roughly in spatial order.</summary>
    public ReadOnlySpan<int> Order => _order.AsSpan(0, _total);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(ReadOnlySpan<Point> observers)
    {
        (_convoys, _gathered, _firstLoose, _total) = (0, 0, observers.Length, observers.Length);
        locator.LocateAll(observers, Places);
        int used = 0;
        for (int i = 0; i < observers.Length; i++)
        {
            if (Places[i].Contact != Contact.Inside)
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
                Dismiss(slot);
            }

            waiting.Triangle = triangle;
            _waiting[(slot * PacketExpansion.Lanes) + waiting.Count++] = i;
        }

        foreach (int slot in _used.AsSpan(0, used))
        {
            Dismiss(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dismiss(int slot)
    {
        int count = _slots[slot].Count, at;
        if (count < LeastConvoy || !Vector128.IsHardwareAccelerated)
        {
            at = _firstLoose -= count;
        }
        else
        {
            (at, _sizes[_convoys++]) = (_gathered, count);
            _gathered += count;
        }

        for (int i = 0; i < count; i++)
        {
            _order[at + i] = _waiting[(slot * PacketExpansion.Lanes) + i];
        }

        _slots[slot].Count = 0;
    }
}
