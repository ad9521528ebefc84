namespace Viscount.Engines;

/// <summary>The views of the observers whose turn is coming in a batch.</summary>
/// <param name="views">The whole batch's: none, one for all, or one for each.</param>
/// <param name="positions">Each observer's position in the batch; empty if they are in order.</param>
/// <param name="first">The number of the first observer to come.</param>
internal readonly ref struct Upcoming(ReadOnlySpan<View> views, ReadOnlySpan<int> positions, int first)
{
    private readonly ReadOnlySpan<View> _views = views;
    private readonly ReadOnlySpan<int> _positions = positions;

    public View this[int index] => _views.Length <= 1
        ? (_views.IsEmpty ? default : _views[0])
        : _views[_positions.IsEmpty ? first + index : _positions[first + index]];
}
