using Viscount.Engines;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>One thread's engines for views with a range or a cone, for isovists and for single rays.</summary>
internal sealed class LimitedQuery(
    Scene scene, Structures structures, Planner planner, TargetSet targets, Rule rule, Engine engine)
{
    // An exact sweep without its filter costs about this many steps of an expansion for each segment.
    private const long StepsPerSegment = 100;

    private readonly ViewLimits _limits = new(scene.SegmentArray, scene.Units);
    private readonly List<Sector> _sectors = [];
    private LimitedSweep? _sweep;

    public RayCaster Caster => field ??= new(structures.Locator(default));

    private LimitedExpansion Expansion => field ??= new(structures.Locator(default), _limits);

    /// <summary>Marks what an observer sees, in a tally that has begun.</summary>
    public void Look(Point observer, View view, Tally tally)
    {
        _limits.Aim(observer, view);
        if (engine == Engine.Expansion)
        {
            Expansion.Run(rule, tally, null);
        }
        else if (engine == Engine.Sweep || !structures.HasMesh
            || !Expansion.Run(rule, tally, null, 1000 + (StepsPerSegment * scene.Segments.Length)))
        {
            planner.Record((_sweep ??= new(scene.SegmentArray, rule, _limits)).Run(tally), exposed: 0);
        }
    }

    public Isovist Trace(Point observer, View view, Tally tally)
    {
        _limits.Aim(observer, view);
        _sectors.Clear();
        tally.Begin(listing: true);
        Expansion.Run(rule, tally, _sectors);
        return new IsovistTracer(scene, structures.Locator(default).Mesh.Labels, _limits).Trace(
            _sectors, tally.ToArray(), targets.OfSegment);
    }
}
