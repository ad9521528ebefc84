using Viscount.Engines;

namespace Viscount.Planning;

/// <summary>The engines, with the one for heights, which cannot be asked for by name.</summary>
internal enum Method
{
    Expansion = Engine.Expansion,
    Sweep = Engine.Sweep,
    Painter = Engine.Painter,
    Brute = Engine.Brute,
    Heights,
}

/// <summary>Picks the engine for each observer, and decides when to build what it needs. Thread-safe.</summary>
/// <remarks>
/// The automatic engine sweeps until a mesh will pay, and then expands, except where views are so open that a sweep is
/// still quicker. All that it learns from earlier queries is in the fields below, and bears on speed alone.
/// </remarks>
internal sealed class Planner(Structures structures, Bounds bounds, Engine requested)
{
    // The size of batch from which one sweep, to learn what views are like, costs little.
    private const int WorthAProbe = 16;

    // A mesh this small is built before a sweep's kernels could be compiled, even if most of its segments cross.
    private const int SmallScene = 600;

    // If the mesh does not fit and the sweeps ahead would take longer than this, a minute, the user is told so.
    private const double LongestSweeping = 60e9;

    // The scene's bounds are cut into a grid of zones, so many a side.
    private const int Zones = 8;

    // For each zone, whether the last sweep from there found a view that an expansion would have been slower for.
    // Views with a range or a cone have a second set of zones.
    private readonly bool[] _isOpen = new bool[2 * Zones * Zones];

    // The sweeps so far: how many, how many of them were open, and their nanoseconds by the cost model.
    private long _sweeps;
    private long _openSweeps;
    private long _sweepTime;
    private volatile MemoryLimitException? _refusal;

    private int Segments => structures.Segments.Length;

    private double MeanSweep => _sweeps > 0 ? (double)_sweepTime / _sweeps : CostModel.Sweep(Segments);

    /// <summary>The engine for a view that is not open, given what has been built.</summary>
    public Method Usual =>
        requested != Engine.Auto ? (Method)requested
        : structures.HasHeights ? Method.Heights
        : structures.HasMesh ? Method.Expansion
        : Method.Sweep;

    /// <summary>The steps after which an expansion gives way to a sweep: as many as would have paid for one.</summary>
    public long StepLimit => requested != Engine.Auto || !structures.AllMaySweep
        ? long.MaxValue / Tally.MaxObservers
        : 1000 + (long)(MeanSweep / CostModel.ExpansionStep);

    /// <summary>The engine that answers an observer.</summary>
    public Method Choose(Point observer, bool isLimited) =>
        _openSweeps > 0 && _isOpen[ZoneOf(observer, isLimited)] && structures.AllMaySweep ? Method.Sweep : Usual;

    /// <summary>Learns from a sweep.</summary>
    public void Record(Point observer, bool isLimited, in SweepWork work)
    {
        double time = CostModel.Sweep(work);
        bool isOpen = CostModel.Expansion(work.Exposed) > time;

        // A round hall shows many walls and is yet quick to expand, so a zone is open only once that has been tried.
        _isOpen[ZoneOf(observer, isLimited)] = isOpen && structures.HasMesh;
        Interlocked.Add(ref _sweepTime, (long)time);
        Interlocked.Add(ref _openSweeps, isOpen ? 1 : 0);
        Interlocked.Increment(ref _sweeps);
    }

    /// <summary>Whether so many more observers will be answered with a mesh.</summary>
    /// <remarks>
    /// One is built once the sweeps done and foreseen cost a part of it. Unless views are known to be mostly occluded
    /// it may not help, so then they must cost it many times over.
    /// </remarks>
    public bool WillUseMesh(long observers)
    {
        if (requested != Engine.Auto || structures.HasMesh || structures.HasHeights)
        {
            return requested is Engine.Auto or Engine.Expansion && !structures.HasHeights;
        }

        double price = CostModel.MeshBuild(Segments) * (2 * _openSweeps < _sweeps ? 0.4 : 30);
        return _refusal is null && (Segments <= SmallScene || _sweepTime + (observers * MeanSweep) > price);
    }

    /// <summary>Whether a batch should begin with one sweep, since only that can tell if a mesh will pay.</summary>
    public bool NeedsProbe(int observers) =>
        requested == Engine.Auto && !structures.HasHeights && observers > WorthAProbe && _sweeps == 0
            && !WillUseMesh(observers);

    /// <summary>Builds what so many more observers will need.</summary>
    /// <exception cref="MemoryLimitException">It does not fit, and there is no quick way to do without it.</exception>
    public void Prepare(long observers, CancellationToken cancellation)
    {
        if (requested == Engine.Painter)
        {
            structures.Tree(cancellation);
        }
        else if (requested == Engine.Auto && structures.HasHeights)
        {
            structures.HeightTree(cancellation);
        }
        else if (!structures.HasMesh && WillUseMesh(observers))
        {
            BuildMesh(cancellation);
        }

        if (_refusal is { } refusal && !structures.HasMesh && observers * MeanSweep > LongestSweeping)
        {
            throw refusal;
        }
    }

    /// <summary>Builds the mesh. The automatic engine does without one that does not fit.</summary>
    public void BuildMesh(CancellationToken cancellation)
    {
        try
        {
            structures.Locator(cancellation);
        }
        catch (MemoryLimitException refusal) when (requested == Engine.Auto)
        {
            _refusal = refusal;
        }
    }

    // Conversion saturates and takes NaN to 0, which covers far observers and bounds of no extent.
    private int ZoneOf(Point p, bool isLimited) =>
        (isLimited ? Zones * Zones : 0)
        + (Zones * Math.Clamp((int)((p.Y - bounds.MinY) / bounds.Height * Zones), 0, Zones - 1))
        + Math.Clamp((int)((p.X - bounds.MinX) / bounds.Width * Zones), 0, Zones - 1);
}
