namespace Viscount.Planning;

/// <summary>Decides, for the automatic engine, when a mesh has become worth building. Thread-safe.</summary>
/// <remarks>
/// Sweeping is renting and the mesh is buying: it is built once the sweeps done and foreseen would cost a good
/// part of it. Where the views so far were open a mesh would probably not help, so that takes far longer.
/// Costs are in steps of an expansion, about 1.5 ns each in a batch.
/// </remarks>
internal sealed class Planner(Structures structures)
{
    /// <summary>The size of batch from which one sweep, to learn what views are like, costs little.</summary>
    public const int WorthAProbe = 16;

    private const long BuildPerSegment = 1000;
    private const long LeastSweepPerSegment = 6;

    // A mesh this small is built before a sweep's kernels could be compiled, even if most of its segments cross.
    private const int SmallScene = 600;

    // Past this much sweeping, about a minute, a mesh that does not fit is an error rather than a detour.
    private const double LongDetour = 4e10;

    private long _sweeps;
    private long _openSweeps;
    private long _work;
    private volatile MemoryLimitException? _refusal;

    /// <summary>Whether a sweep has shown what views of this scene are like.</summary>
    public bool IsInformed => Volatile.Read(ref _sweeps) > 0;

    /// <summary>The mean cost of a sweep, or a guess at it.</summary>
    public long SweepCost => IsInformed ? _work / _sweeps : 2 * LeastSweepPerSegment * structures.Segments.Length;

    /// <summary>
    /// Notes a sweep, and says whether its view was too open for an expansion, which takes about v^1.5 steps to see v
    /// segments.
    /// </summary>
    public bool Record(long work, int exposed)
    {
        bool open = 0.7 * exposed * Math.Sqrt(exposed) > work;
        Interlocked.Add(ref _work, work);
        Interlocked.Add(ref _openSweeps, open ? 1 : 0);
        Interlocked.Increment(ref _sweeps);
        return open;
    }

    /// <summary>Whether a mesh will pay, with this many observers waiting, and is not known to be too large.</summary>
    public bool WantsMesh(long observers)
    {
        long size = structures.Segments.Length;
        double price = BuildPerSegment * size * (IsInformed && 2 * _openSweeps < _sweeps ? 0.25 : 10);
        return _refusal is null && (size <= SmallScene || _work + Foreseen(observers) > price);
    }

    /// <summary>Builds the mesh if it will pay, with this many observers waiting.</summary>
    public void Consider(long observers, CancellationToken cancellation)
    {
        if (structures.HasMesh)
        {
            return;
        }

        if (WantsMesh(observers))
        {
            TryBuild(cancellation);
        }

        if (_refusal is not null && Foreseen(observers) > LongDetour)
        {
            throw _refusal;
        }
    }

    /// <summary>Builds the mesh if it fits.</summary>
    public void TryBuild(CancellationToken cancellation)
    {
        try
        {
            structures.Locator(cancellation);
        }
        catch (MemoryLimitException refusal)
        {
            _refusal = refusal;
        }
    }

    private double Foreseen(long observers) =>
        observers * (double)(IsInformed ? SweepCost : LeastSweepPerSegment * structures.Segments.Length);
}
