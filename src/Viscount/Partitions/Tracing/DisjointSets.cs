using System.Runtime.InteropServices;

namespace Viscount.Partitions;

/// <summary>Union and find on the numbers from 0, at four bytes each.</summary>
internal sealed class DisjointSets
{
    // An item's parent, or for a root the complement of its rank.
    private readonly List<int> _links = [];

    /// <summary>The number of sets.</summary>
    public int Count { get; private set; }

    public long Bytes => (long)sizeof(int) * _links.Capacity;

    /// <summary>Puts the next number in a set of its own.</summary>
    public int Add()
    {
        _links.Add(~0);
        Count++;
        return _links.Count - 1;
    }

    public int Find(int item)
    {
        var links = CollectionsMarshal.AsSpan(_links);
        for (int parent; (parent = links[item]) >= 0; item = parent)
        {
            links[item] = links[parent] < 0 ? parent : links[parent];
        }

        return item;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        if (a != b)
        {
            (a, b) = _links[a] <= _links[b] ? (a, b) : (b, a);
            _links[a] -= _links[a] == _links[b] ? 1 : 0;
            _links[b] = a;
            Count--;
        }
    }
}
