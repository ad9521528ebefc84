using System.Runtime.CompilerServices;
using Viscount.Engines;

namespace Viscount.Queries;

/// <summary>What a batch asks of each observer, and where the answers go, by the observer's position in it.</summary>
internal readonly ref struct BatchAnswers
{
    private static readonly View[] Unlimited = [default];

    private readonly ReadOnlySpan<View> _views;
    private readonly Span<int> _counts;
    private readonly int[][]? _lists;
    private readonly IListSink? _sink;

    /// <param name="views">None if no view has limits; else one for all, or one for each.</param>
    /// <param name="counts">Where counts go, unless there are lists.</param>
    /// <param name="lists">Where lists of targets go, or null.</param>
    public BatchAnswers(ReadOnlySpan<View> views, Span<int> counts, int[][]? lists)
    {
        _views = views;
        _counts = counts;
        _lists = lists;
    }

    /// <summary>Lists that are handed over and not kept.</summary>
    public BatchAnswers(ReadOnlySpan<View> views, IListSink sink)
        : this(views, [], null) => _sink = sink;

    public bool AreLists => _lists is not null || _sink is not null;

    public bool IsLimited => !_views.IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly View ViewAt(int position) =>
        ref _views.IsEmpty ? ref Unlimited[0] : ref _views[_views.Length == 1 ? 0 : position];

    public Upcoming ViewsFrom(int first, ReadOnlySpan<int> positions) => new(_views, positions, first);

    /// <summary>Takes the answer of one of a tally's observers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int position, Tally tally, int observer)
    {
        if (_sink is not null)
        {
            _sink.Take(position, tally.List(observer));
        }
        else if (_lists is null)
        {
            _counts[position] = tally.Counts[observer];
        }
        else
        {
            _lists[position] = tally.List(observer).ToArray();
        }
    }
}
