namespace Viscount.Analysis;

/// <summary>Finds the segments that meet each of a series of horizontal bands, from north to south.</summary>
internal sealed class RowSweep
{
    private readonly Segment[] _segments;
    private readonly int[] _order;
    private readonly List<int> _active = [];
    private int _next;

    public RowSweep(Segment[] segments)
    {
        (_segments, _order) = (segments, [.. Enumerable.Range(0, segments.Length)]);
        Array.Sort(Array.ConvertAll(segments, segment => -Top(segment)), _order);
    }

    /// <summary>
    /// The numbers of the segments with a point in a closed band. Neither side may be north of the last call's.
    /// </summary>
    public List<int> Meeting(double south, double north)
    {
        while (_next < _order.Length && Top(_segments[_order[_next]]) >= south)
        {
            _active.Add(_order[_next++]);
        }

        _active.RemoveAll(i => Math.Min(_segments[i].A.Y, _segments[i].B.Y) > north);
        return _active;
    }

    private static double Top(Segment segment) => Math.Max(segment.A.Y, segment.B.Y);
}
