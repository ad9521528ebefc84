using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>Observers that are answered together. Views and fields are stored only once one has any.</summary>
internal sealed class ObserverChunk(int size, View usual)
{
    private const int MostCarriedBytes = 64 << 20;
    private const int ManyPoints = 1 << 16;

    private readonly List<Point> _points = [];
    private readonly List<IReadOnlyList<FeatureField>> _carried = [];
    private readonly List<View> _views = [usual];
    private long _carriedBytes;

    public int Count => _points.Count;

    public bool IsFull => _points.Count == size || _carriedBytes > MostCarriedBytes;

    public ReadOnlySpan<Point> Points => CollectionsMarshal.AsSpan(_points);

    /// <summary>One view for all, or one for each.</summary>
    public ReadOnlySpan<View> Views => CollectionsMarshal.AsSpan(_views)[(_carried.Count == 0 ? 0 : 1)..];

    /// <summary>Whether some observer has a range or a cone.</summary>
    public bool IsLimited
    {
        get
        {
            // LINQ over a struct would have to be compiled at every start.
            foreach (var view in Views)
            {
                if (view.IsLimited)
                {
                    return true;
                }
            }

            return false;
        }
    }

    public IReadOnlyList<FeatureField> Carried(int observer) => _carried.Count == 0 ? [] : _carried[observer];

    /// <summary>The same observers, in chunks of at most a given size.</summary>
    public IEnumerable<ObserverChunk> Parts(int most)
    {
        for (int start = 0; start < Count; start += most)
        {
            var (part, count) = (new ObserverChunk(most, usual), Math.Min(most, Count - start));
            part._points.AddRange(_points.Slice(start, count));
            if (_carried.Count > 0)
            {
                part._carried.AddRange(_carried.Slice(start, count));
                part._views.AddRange(_views.Slice(1 + start, count));
            }

            yield return part;
        }
    }

    public void Add(ObserverRow row)
    {
        // Doubling a large list again and again would cost more than reading its points.
        if (_points.Count == ManyPoints)
        {
            _points.EnsureCapacity(size);
        }

        _points.Add(row.At);
        var view = row.View;
        if (view is null && _carried.Count == 0)
        {
            return;
        }

        while (_carried.Count < _points.Count)
        {
            _carried.Add([]);
            _views.Add(usual);
        }

        if (view is not null)
        {
            (_views[^1], _carried[^1]) = (view.Value with { Eye = view.Value.Eye ?? usual.Eye }, row.Fields);
            for (int i = 0; i < row.Fields.Count; i++)
            {
                _carriedBytes += 48 + (2L * (row.Fields[i].Text?.Length ?? 0));
            }
        }
    }
}
