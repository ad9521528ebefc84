using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>One thread's engines and scratch space. It runs the engine that the <see cref="Planner"/> picks.</summary>
/// <remarks>All choices of targets share the same queries; <see cref="For"/> says which targets count.</remarks>
internal sealed class Query(Scene scene, Structures structures, Planner planner, Rule rule, Blockers? blockers = null)
{
    private TargetSet _targets = new(0);

    // What holds on to the movers' array, and so is made anew when they outgrow it.
    private Segment[]? _liveSegments;
    private ViewExpansion? _expansion;
    private MoverOverlay? _movers;
    private IsovistTracer? _tracer;
    private Rays? _rays;
    private FlatPoints? _flatPoints;

    private Sweep? _sweep;
    private ViewLimits? _reach;

    // Whether the last observer who was answered alone had to be swept.
    private bool _wasSwept;

    /// <summary>Where a query leaves what it sees.</summary>
    public Tally Tally { get; } = new(new(0));

    public Rays Rays => _rays ??= new(Locator, blockers);

    public SkylineTracer SkylineTracer => field ??= new(scene);

    private PointLocator Locator => structures.Locator(default);

    private ViewExpansion Expansion => _expansion ??= new(Locator, scene.Units, rule, blockers);

    private bool HasMovers => blockers is { MoverCount: > 0 };

    private MoverOverlay Movers => _movers ??= new(Locator.Mesh, blockers!);

    private PacketExpansion Packets => field ??= new(Locator.Mesh);

    private PacketGrouper Grouper => field ??= new(Locator);

    private ExactExpansion ExactExpansion => field ??= new(Locator);

    private IsovistTracer Tracer => _tracer ??= new(scene, Locator.Mesh, blockers);

    private IsovistBuffer OwnIsovist => field ??= new();

    private Sweep Sweep => _sweep ??= new(structures.Segments, rule, scene.Units);

    private HeightEngine HeightEngine => field ??= new(scene, structures.HeightTree(default));

    private Painter Painter => field ??= new(structures.Tree(default));

    /// <summary>Makes these the targets that count.</summary>
    public Query For(TargetSet targets)
    {
        if (targets != _targets)
        {
            Tally.Use(_targets = targets);
        }

        if (_liveSegments != blockers?.Segments)
        {
            (_liveSegments, _expansion, _movers, _tracer, _rays, _flatPoints) =
                (blockers?.Segments, null, null, null, null, null);
        }

        return this;
    }

    /// <summary>Leaves what one observer sees in the tally, and returns the count.</summary>
    public int Look(Point observer, in View view, bool listing)
    {
        Tally.Begin(listing);
        _wasSwept = false;
        switch (planner.Choose(observer, view.IsLimited))
        {
            case Method.Heights when _targets.Points is { } points:
                HeightEngine.Run(observer, view, points.Tree, Tally);
                break;
            case var _ when _targets.Points is { } points:
                (_flatPoints ??= new(Locator.Mesh, Expansion, Rays, blockers)).Run(observer, view, points.Tree, Tally);
                break;
            case Method.Expansion when HasMovers:
                FindSectors(observer, view);
                break;
            case Method.Expansion:
                Expansion.Begin(Tally);
                Expansion.Add(observer, Locator.Locate(observer), view);
                if (!Expansion.Run(planner.StepLimit))
                {
                    Tally.Begin(listing);
                    RunSweep(observer, view);
                }

                break;
            case Method.Sweep:
                RunSweep(observer, view);
                break;
            case Method.Painter:
                Painter.Run(observer, Tally);
                break;
            case Method.Heights:
                HeightEngine.Run(observer, view, Tally);
                break;
            default:
                RunBrute(observer, view);
                break;
        }

        return Tally.Counts[0];
    }

    /// <summary>Answers part of a batch. Observers who stand near one another should come together.</summary>
    /// <param name="observers">The observers.</param>
    /// <param name="positions">
    /// Each one's position in the batch; empty if these observers are all of it, in order.
    /// </param>
    /// <param name="batch">The batch's views, and where its answers go.</param>
    public void LookAll(ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, in BatchAnswers batch)
    {
        // What has been built since the last sweep may have taken its room.
        _sweep = structures.HasMesh && !structures.AllMaySweep && planner.Usual != Method.Sweep ? null : _sweep;
        for (int done = 0, size; done < observers.Length; done += size)
        {
            bool expands = ExpandsInGroups(observers[done], batch);
            size = expands ? Math.Min(Grouper.Capacity, observers.Length - done) : 1;
            if (size == 1)
            {
                Expect(observers[done..], batch.ViewsFrom(done, positions), isForSkyline: false);
                LookAlone(observers[done], positions.IsEmpty ? done : positions[done], batch);
            }
            else
            {
                LookInGroups(observers.Slice(done, size), done, positions, batch);
            }
        }
    }

    /// <summary>Says who comes next in a batch, so that with heights neighbours can share work.</summary>
    public void Expect(ReadOnlySpan<Point> observers, in Upcoming views, bool isForSkyline)
    {
        if (planner.Usual == Method.Heights && _targets.Points is null)
        {
            HeightEngine.Expect(observers, views, isForSkyline);
        }
    }

    public bool Sees(Point observer, int target)
    {
        // Looking in one target's direction costs little however open the view is.
        if (rule == Rule.Stretch && blockers is null && _targets.Points is null && planner.Usual == Method.Expansion)
        {
            return ExactExpansion.SeesAny(observer, Locator.Locate(observer), _targets.SegmentsOf(in target));
        }

        Look(observer, default, listing: true);
        return Tally.Has(target);
    }

    /// <summary>Traces a skyline. Each segment must be a target of its own.</summary>
    /// <param name="observer">The observer.</param>
    /// <param name="view">Its eye and range.</param>
    /// <param name="onlySeen">
    /// Whether it must be made of walls that are seen. If not, a hidden top can stand in for one that is as steep.
    /// </param>
    public SkyView Sky(Point observer, in View view, bool onlySeen = false)
    {
        var tracer = SkylineTracer;
        bool culls = planner.Usual == Method.Heights;
        tracer.Begin(observer, view);
        if (onlySeen || !culls)
        {
            Look(observer, view, listing: true);
            foreach (int segment in Tally.List())
            {
                tracer.Add(TopOf(segment), segment);
            }
        }

        var found = culls ? HeightEngine.FindSkyline(observer, view, !onlySeen) : null;
        for (int wall = 0; wall < found?.Count; wall++)
        {
            tracer.Add(found.TopOf(wall / WallList.Width, wall % WallList.Width), found.Segments[wall]);
        }

        if (!culls && scene.Ground?.Terrain is not null)
        {
            foreach (var edge in scene.Relief.Terrain!.AllEdges())
            {
                tracer.Add(edge, -1);
            }
        }

        return tracer.End();
    }

    public Isovist Isovist(Point observer, in View view) => Trace(observer, view).ToIsovist(observer);

    /// <summary>Draws an isovist that is valid until the next one.</summary>
    public IsovistBuffer Trace(Point observer, in View view)
    {
        Trace(observer, view, OwnIsovist);
        return OwnIsovist;
    }

    public void Trace(Point observer, in View view, IsovistBuffer isovist)
    {
        Tally.Begin(listing: true);
        var sectors = FindSectors(observer, view);
        Tracer.Trace(Expansion.LimitsOf(0), sectors, HasMovers ? Movers : null, _targets, Tally.List(), isovist);
    }

    /// <summary>Marks what an observer sees, and returns the sectors of its view as they are without movers.</summary>
    private ReadOnlySpan<Sector> FindSectors(Point observer, in View view)
    {
        var sectors = Expansion.Trace(observer, view, HasMovers ? null : Tally);
        if (HasMovers)
        {
            Movers.Run(sectors, Expansion.LimitsOf(0), Tally);
        }

        return sectors;
    }

    /// <summary>
    /// A group that runs out of steps wastes the time of a sweep for each member, so after a sweep one goes alone.
    /// </summary>
    private bool ExpandsInGroups(Point first, in BatchAnswers batch) =>
        !_wasSwept && !HasMovers && _targets.Points is null
            && planner.Choose(first, batch.IsLimited) == Method.Expansion;

    /// <summary>Whether some observers have no cones, and surely have the whole scene in range.</summary>
    private bool CutNothing(ReadOnlySpan<Point> observers, in Upcoming views)
    {
        var (limits, bounds) = (_reach ??= new(scene.SegmentArray, scene.Units), scene.Bounds);
        for (int i = 0; i < observers.Length; i++)
        {
            limits.Aim(observers[i], views[i]);
            if (views[i].Fov < 360 || (limits.HasRange && !limits.SurelyReaches(bounds)))
            {
                return false;
            }
        }

        return true;
    }

    private void LookAlone(Point observer, int position, in BatchAnswers batch)
    {
        Look(observer, batch.ViewAt(position), batch.AreLists);
        batch.Take(position, Tally, 0);
    }

    /// <summary>
    /// Expands for several observers at a time: as a packet where they share a triangle, else as one wavefront. Whoever
    /// that leaves unanswered is answered alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookInGroups(
        ReadOnlySpan<Point> observers, int offset, ReadOnlySpan<int> positions, in BatchAnswers batch)
    {
        var grouper = Grouper;
        bool isLimited = batch.IsLimited && !CutNothing(observers, batch.ViewsFrom(offset, positions));
        bool isPlain = rule == Rule.Stretch && !isLimited && blockers is not { HasSwitched: true };
        grouper.Arrange(observers, formPackets: isPlain && Vector128.IsHardwareAccelerated);
        Span<Point> group = stackalloc Point[Tally.MaxObservers];
        Span<int> groupPositions = stackalloc int[Tally.MaxObservers];
        for (int start = 0, number = 0, size; start < observers.Length; start += size, number++)
        {
            bool isPacket = number < grouper.Sizes.Length;
            size = isPacket ? grouper.Sizes[number] : Math.Min(Tally.MaxObservers, observers.Length - start);
            var members = grouper.Order.Slice(start, size);
            for (int i = 0; i < size; i++)
            {
                group[i] = observers[members[i]];
                groupPositions[i] = positions.IsEmpty ? offset + members[i] : positions[offset + members[i]];
            }

            var answered = ObserverSet.None;
            if (ExpandsInGroups(group[0], batch))
            {
                Tally.Begin(batch.AreLists);
                long steps = size * planner.StepLimit;
                answered = isPacket
                    ? Packets.Run(group[..size], grouper.Places[members[0]].HalfEdge, Tally, steps)
                    : Expand(group, members, groupPositions, isLimited ? batch : default, steps);
            }

            for (int i = 0; i < size; i++)
            {
                if (answered.Contains(i))
                {
                    batch.Take(groupPositions[i], Tally, i);
                }
            }

            for (int i = 0; answered != ObserverSet.First(size) && i < size; i++)
            {
                if (!answered.Contains(i))
                {
                    LookAlone(group[i], groupPositions[i], batch);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ObserverSet Expand(
        ReadOnlySpan<Point> group, ReadOnlySpan<int> members, ReadOnlySpan<int> positions, in BatchAnswers batch,
        long steps)
    {
        var (expansion, places) = (Expansion, Grouper.Places);
        expansion.Begin(Tally);
        for (int i = 0; i < members.Length; i++)
        {
            expansion.Add(group[i], places[members[i]], batch.ViewAt(positions[i]));
        }

        return expansion.Run(steps) ? ObserverSet.First(members.Length) : ObserverSet.None;
    }

    private void RunSweep(Point observer, in View view)
    {
        // Within limits the sweep keeps only the arcs in view, so its memory is not known beforehand.
        if (!view.IsLimited)
        {
            structures.RequireRoomToSweep();
        }

        _wasSwept = true;
        planner.Record(observer, view.IsLimited, Sweep.Run(observer, Tally, view));
    }

    private Top TopOf(int segment) =>
        scene.HasHeights
            ? scene.Relief.TopOf(segment)
            : new(structures.Segments[segment], double.PositiveInfinity, double.PositiveInfinity);

    private void RunBrute(Point observer, View view)
    {
        var relief = scene.HasHeights ? scene.Relief : null;
        var brute = new BruteForce(
            [.. Enumerable.Range(0, structures.Segments.Length).Select(TopOf), .. relief?.Terrain?.AllEdges() ?? []],
            observer,
            relief?.ElevationOf(observer, view.Eye) ?? 0,
            view,
            Scale.At(scene.Units, observer));
        for (int s = 0; s < structures.Segments.Length; s++)
        {
            if (_targets.OfSegment?[s] != -1 && brute.Sees(s, rule))
            {
                Tally.Mark(s);
            }
        }
    }
}
