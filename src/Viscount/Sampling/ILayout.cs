namespace Viscount.Sampling;

/// <summary>Answers "does p see a stretch of this segment?" exactly, for a fixed list of segments. Immutable.</summary>
/// <remarks>Layouts trade memory for time, and all give the same verdicts.</remarks>
internal interface ILayout
{
    /// <summary>The number of segments in the list.</summary>
    int Count { get; }

    /// <summary>The bytes built for the list, without the scene and its mesh.</summary>
    long Bytes { get; }

    /// <summary>Scratch space for one thread.</summary>
    ITester NewTester();
}

/// <summary>Runs a layout's tests on one thread. Allocates nothing once warm.</summary>
internal interface ITester
{
    /// <summary>
    /// Sets <c>seen[i]</c> to whether the observer sees segment <c>start + i</c> of the list. Quickest for 64 or more
    /// at a time. Where objects are counted, it may also be set for the other segments of one that is seen.
    /// </summary>
    void Test(Point observer, int start, Span<bool> seen);
}
