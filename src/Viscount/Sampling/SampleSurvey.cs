using Viscount.Planning;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>How open a scene is, and so by the <see cref="CostModel"/> whether and how to sample it.</summary>
/// <param name="Segments">The number of segments in the scene.</param>
/// <param name="Sampled">The number of segments in the sample.</param>
/// <param name="Seen">How many segments a view holds, on average.</param>
/// <param name="Exact">The average time of an exact count.</param>
internal sealed record SampleSurvey(int Segments, int Sampled, double Seen, double Exact)
{
    private const int Probes = 8;

    // An exact answer is worth more than an estimate, and needs no tables.
    private const double LeastGain = 2;

    /// <summary>A guess at the bytes of all occluder tables.</summary>
    public double OccluderBytes => CostModel.OccluderBytesPerPair * Seen * Sampled;

    private double WalkTest => CostModel.WalkTest(Seen);

    /// <summary>
    /// Learns how open a scene is from exact counts at fixed places. Null if no view could make the sample pay.
    /// </summary>
    public static SampleSurvey? Probe(Scene scene, int sampled, long? memoryLimit, CancellationToken cancellation)
    {
        double sweep = CostModel.Sweep(scene.Segments.Length);
        if (sweep <= LeastGain * CostModel.OccluderTest * sampled)
        {
            return null;
        }

        var (random, bounds) = (new SplitMix(0), scene.Bounds);
        var places = new Point[Probes];
        for (int i = 0; i < Probes; i++)
        {
            places[i] = new(
                Between(bounds.MinX, bounds.MaxX, random.NextDouble()),
                Between(bounds.MinY, bounds.MaxY, random.NextDouble()));
        }

        int[] counts = new Visibility(scene, new() { Engine = Engine.Sweep, MemoryLimit = memoryLimit }).CountAll(
            places, new() { Threads = 1 }, cancellation);
        return new(
            scene.Segments.Length,
            sampled,
            counts.Average(),
            counts.Average(seen => Math.Min(sweep, CostModel.Expansion(seen))));
    }

    /// <summary>
    /// Whether the sample clearly beats an exact count. Only a limit that was asked for counts: the machine's must not
    /// change an answer.
    /// </summary>
    public bool SamplingPays(long? memoryLimit)
    {
        double limit = memoryLimit ?? double.PositiveInfinity;
        double indexed = OccluderBytes <= limit ? 1 : (limit - BoxTree.PeakBytesFor(Segments)) / OccluderBytes;
        return indexed >= 0
            && LeastGain * Sampled * ((indexed * CostModel.OccluderTest) + ((1 - indexed) * WalkTest)) < Exact;
    }

    /// <summary>
    /// Whether a walk fits, and walking for so few observers is over before occluders could be built.
    /// </summary>
    public bool WalkingIsQuicker(long? observers, long memoryLimit) =>
        BoxTree.PeakBytesFor(Segments) <= memoryLimit
        && CostModel.WalkBuild(Segments) + (observers * (WalkTest - CostModel.OccluderTest) * Sampled)
            < CostModel.OccluderBuild(Segments, Seen, Sampled);

    private static double Between(double low, double high, double share) =>
        Math.Min(low + ((high - low) * share), high);
}
