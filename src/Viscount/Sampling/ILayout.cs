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

/// <summary>One thread's way into a layout. Allocates nothing once warm.</summary>
internal interface ITester
{
    /// <summary>
    /// Gives the verdicts on the segments of the list from a start on. Runs of 64 or more are quickest.
    /// </summary>
    void Test(Point observer, int start, Span<bool> seen);
}
