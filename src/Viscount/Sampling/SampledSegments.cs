using Viscount.Scenes;

namespace Viscount.Sampling;

/// <summary>The segments of a sample, target by target in the order of the draw.</summary>
internal sealed class SampledSegments
{
    private readonly int[] _starts;

    public SampledSegments(TargetSet targets, int[] sample)
    {
        var segments = new TargetSegments(targets, sample);
        (All, _starts) = (segments.All, segments.Starts);
        OneEach = _starts.Index().All(start => start.Index == start.Item);
    }

    public int[] All { get; }

    private bool OneEach { get; }

    /// <summary>
    /// How many of the sample's targets in a range an observer sees. The scratch array has an item for each segment.
    /// </summary>
    public int Hits(ITester tester, Point observer, int from, int to, bool[] scratch)
    {
        var seen = scratch.AsSpan(_starts[from].._starts[to]);
        tester.Test(observer, _starts[from], seen);
        if (OneEach)
        {
            return seen.Count(true);
        }

        int hits = 0;
        for (int i = from; i < to; i++)
        {
            hits += scratch.AsSpan(_starts[i].._starts[i + 1]).Contains(true) ? 1 : 0;
        }

        return hits;
    }
}
