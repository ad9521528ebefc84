namespace Viscount.Engines;

/// <summary>What one sweep had to do, from which its cost and the openness of its view are judged.</summary>
/// <param name="Segments">The segments that it looked at.</param>
/// <param name="Sorted">The arcs that it sorted.</param>
/// <param name="Exact">The arcs that went to the exact envelope.</param>
/// <param name="Exposed">The arcs that their bounds alone proved to be seen.</param>
internal readonly record struct SweepWork(int Segments, int Sorted, int Exact, int Exposed);
