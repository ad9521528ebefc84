using Viscount.Engines;

namespace Viscount.Planning;

/// <summary>
/// What each way of answering costs, in nanoseconds and bytes. Every choice of an engine or a layout is made from here.
/// </summary>
/// <remarks>
/// The figures are rounded from <c>bench/run engines sampling</c>, and need only be right within a factor of a few. No
/// clock is read, so a choice never depends on the machine or its load.
/// </remarks>
internal static class CostModel
{
    /// <summary>Taking one window through one triangle.</summary>
    public const double ExpansionStep = 2;

    /// <summary>Testing one sampled segment against its table of occluders.</summary>
    public const double OccluderTest = 100;

    public const double OccluderBytesPerPair = 6;

    public static double MeshBuild(int segments) => 1000.0 * segments;

    /// <summary>An expansion crosses about 2 v^1.5 triangles to see v scattered segments.</summary>
    public static double Expansion(double seen) => 2 * ExpansionStep * seen * Math.Sqrt(seen);

    /// <summary>A typical sweep.</summary>
    public static double Sweep(int segments) => 20.0 * segments;

    /// <summary>A sweep that has been done.</summary>
    public static double Sweep(in SweepWork work) => (9.0 * work.Segments) + (9.0 * work.Sorted) + (180.0 * work.Exact);

    /// <summary>Whether so much is seen that an occluder table is made from all segments, with no search.</summary>
    public static bool IsMostlySeen(int segments, double seen) => seen > 100 + (0.1 * segments);

    /// <summary>
    /// Building a sample's occluder tables. Searching the mesh for all that a segment sees takes some twenty
    /// expansions.
    /// </summary>
    public static double OccluderBuild(int segments, double seen, int sampled) => (12 * seen * sampled)
        + (IsMostlySeen(segments, seen) ? 0 : MeshBuild(segments) + (20 * Expansion(seen) * sampled));

    public static double WalkBuild(int segments) => 150.0 * segments;

    /// <summary>Testing one sampled segment by walking sight lines to it, where views hold so many segments.</summary>
    public static double WalkTest(double seen) => (2 * OccluderTest) + (2.5 * Math.Sqrt(seen));
}
