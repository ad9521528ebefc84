using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>
/// A model, in nanoseconds and bytes, of the ways to answer. It reads no clock, so a scene and its options fix every
/// choice.
/// </summary>
/// <param name="Segments">The number of segments in the scene.</param>
/// <param name="Sampled">The number of segments in the sample.</param>
/// <param name="Seen">How many segments a view holds, on average.</param>
/// <param name="Exact">The average time of an exact count.</param>
internal sealed record Costs(int Segments, int Sampled, double Seen, double Exact)
{
    private const int Probes = 8;
    private const double SweepPerSegment = 20;
    private const double ExpansionStep = 4;
    private const double OccluderVerdict = 100;
    private const double OccluderBuildPerPair = 12;
    private const double OccluderBytesPerPair = 6;
    private const double MeshBuildPerSegment = 1000;
    private const double MeshBytesPerSegment = 250;

    // A walk takes about 12√n ns in scene A at n = 10⁴, and 40√n at 10⁶, where the mesh has outgrown the caches.
    private const double WalkPerRootOfSeen = 13;
    private const double SegmentsInCache = 10_000;
    private const double CacheMissExponent = 0.26;

    // An exact answer is worth more than an estimate, and needs no tables.
    private const double LeastGain = 2;

    /// <summary>A guess at the bytes of all occluder tables.</summary>
    public double OccluderBytes => OccluderBytesPerPair * Seen * Sampled;

    private double WalkVerdict =>
        OccluderVerdict
            + (WalkPerRootOfSeen * Math.Sqrt(Seen)
                * Math.Pow(Math.Max(Segments / SegmentsInCache, 1), CacheMissExponent));

    /// <summary>
    /// Learns how open a scene is from exact counts at fixed places. Null if no view could make the sample pay.
    /// </summary>
    public static Costs? Probe(Scene scene, int sampled, long? memoryLimit, CancellationToken cancellation)
    {
        double sweep = SweepPerSegment * scene.Segments.Length;
        if (sweep <= LeastGain * OccluderVerdict * sampled)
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
            counts.Average(seen => Math.Min(sweep, ExpansionStep * seen * Math.Sqrt(seen))));
    }

    /// <summary>
    /// Whether the sample clearly beats an exact count. Only a limit that was asked for counts: the machine's must not
    /// change an answer.
    /// </summary>
    public bool SamplingPays(long? memoryLimit)
    {
        double limit = memoryLimit ?? double.PositiveInfinity;
        double indexed = OccluderBytes <= limit ? 1 : (limit - (MeshBytesPerSegment * Segments)) / OccluderBytes;
        return indexed >= 0
            && LeastGain * Sampled * ((indexed * OccluderVerdict) + ((1 - indexed) * WalkVerdict)) < Exact;
    }

    /// <summary>
    /// Whether a mesh fits, and walking for so few observers is over before occluders could be built.
    /// </summary>
    public bool WalkingIsQuicker(long? observers, long memoryLimit) =>
        MeshBytesPerSegment * Segments <= memoryLimit
        && (MeshBuildPerSegment * Segments) + (observers * (WalkVerdict - OccluderVerdict) * Sampled)
            < OccluderBuildPerPair * Seen * Sampled;

    private static double Between(double low, double high, double share) =>
        Math.Min(low + ((high - low) * share), high);
}
