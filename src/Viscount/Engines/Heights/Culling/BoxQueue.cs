using System.Runtime.CompilerServices;

namespace Viscount.Engines;

/// <summary>
/// The boxes that wait their turn, roughly in order of a priority: nearness, or slope. One to a thread.
/// </summary>
/// <remarks>
/// The order changes how much is dropped, and no answer. So boxes are only put in buckets by the leading bits of their
/// priority, which does not grow from a box to those in it but for rounding.
/// </remarks>
internal sealed class BoxQueue
{
    // A float's exponent and four bits more, for priorities from 1 to 2³².
    private const int Shift = 19;
    private const int Buckets = 32 << (23 - Shift);
    private const int FarthestBucket = 127 << (23 - Shift);

    // Each bucket is a linked list. Box 0 stands for none.
    private readonly int[] _firsts = new int[Buckets];
    private Box[] _boxes = new Box[256];
    private int _count;
    private int _bucket;

    public void Clear()
    {
        _firsts.AsSpan().Clear();
        (_count, _bucket) = (1, Buckets - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float priority, int group, int start, uint width, float mostNearness, float mostSlope)
    {
        if (_count == _boxes.Length)
        {
            Array.Resize(ref _boxes, 2 * _count);
        }

        int bucket = Math.Max((BitConverter.SingleToInt32Bits(priority) >> Shift) - FarthestBucket, 0);
        ref int first = ref _firsts[Math.Min(bucket, _bucket)];
        _boxes[_count] = new(group, start, width, mostNearness, mostSlope, first);
        first = _count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out Box box)
    {
        if (_firsts[_bucket] == 0)
        {
            _bucket = Math.Max(_firsts.AsSpan(0, _bucket).LastIndexOfAnyExcept(0), 0);
        }

        int number = _firsts[_bucket];
        box = _boxes[number];
        _firsts[_bucket] = box.Next;
        return number != 0;
    }

    public readonly record struct Box(int Group, int Start, uint Width, float MostNearness, float MostSlope, int Next);
}
