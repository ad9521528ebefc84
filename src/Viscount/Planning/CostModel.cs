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

    /// <summary>Building occluder tables, for each pair of a sampled segment and a segment that it sees.</summary>
    public const double OccluderBuildPerPair = 12;

    public const double OccluderBytesPerPair = 6;

    public static double MeshBuild(int segments) => 1000.0 * segments;

    /// <summary>An expansion crosses about 2 v^1.5 triangles to see v scattered segments.</summary>
    public static double Expansion(double seen) => 2 * ExpansionStep * seen * Math.Sqrt(seen);

    /// <summary>A typical sweep.</summary>
    public static double Sweep(int segments) => 20.0 * segments;

    /// <summary>A sweep that has been done.</summary>
    public static double Sweep(in SweepWork work) => (9.0 * work.Segments) + (9.0 * work.Sorted) + (180.0 * work.Exact);

    public static double WalkBuild(int segments) => 150.0 * segments;

    /// <summary>Testing one sampled segment by walking sight lines to it, where views hold so many segments.</summary>
    public static double WalkTest(double seen) => (2 * OccluderTest) + (2.5 * Math.Sqrt(seen));
}
