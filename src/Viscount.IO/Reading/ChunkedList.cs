using Viscount.Runtime;

namespace Viscount.IO.Reading;

/// <summary>
/// A list that grows without copying, so that it and its final array together take just twice the items' size.
/// </summary>
internal sealed class ChunkedList<T>
{
    private readonly List<T[]> _full = [];
    private T[] _last = new T[256];
    private int _used;

    public int Count { get; private set; }

    public void Add(T item)
    {
        if (_used == _last.Length)
        {
            _full.Add(_last);
            (_last, _used) = (LargeArray.Uninitialized<T>(Math.Min(2 * _used, 1 << 17)), 0);
        }

        _last[_used++] = item;
        Count++;
    }

    public T[] ToArray()
    {
        var all = LargeArray.Uninitialized<T>(Count);
        int at = 0;
        foreach (var chunk in _full)
        {
            chunk.CopyTo(all, at);
            at += chunk.Length;
        }

        Array.Copy(_last, 0, all, at, _used);
        return all;
    }
}
