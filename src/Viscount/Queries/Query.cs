using System.Runtime.CompilerServices;
using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>One thread's engines and scratch space, and the choice among them for each observer.</summary>
/// <remarks>
/// The automatic engine gives an expansion as many steps as a sweep would cost, then sweeps. After such a loss it
/// sweeps straight away for twice as many observers as the last time, or until a view is no longer open.
/// </remarks>
internal sealed class Query(
    Scene scene, Structures structures, Planner planner, TargetSet targets, Rule rule, Engine engine)
{
    private const int MostSweepsAhead = 64;

    // A view of fewer steps has too few windows abreast to fill the flood's vectors.
    private const int StepsWorthAFlood = 300;

    private Sweep? _sweep;
    private Painter? _painter;
    private int _sweepsAhead;
    private int _backOff;
    private long _lastSteps;

    public Tally Tally { get; } = new(targets);

    public LimitedQuery Limited => field ??= new(scene, structures, planner, targets, rule, engine);

    private ExactExpansion Expansion => field ??= new(structures.Locator(default));

    private WavefrontExpansion WavefrontExpansion => field ??= new(structures.Locator(default).Mesh);

    private PacketExpansion PacketExpansion => field ??= new(structures.Locator(default).Mesh);

    private PacketGrouper PacketGrouper => field ??= new(structures.Locator(default));

    private bool Floods => Expands && rule == Rule.Stretch && _backOff == 0;

    private bool Expands =>
        engine == Engine.Expansion || (engine == Engine.Auto && _sweepsAhead == 0 && structures.HasMesh);

    private long StepLimit =>
        engine == Engine.Auto && structures.SweepsThatFit > 0
            ? planner.SweepCost + 1000
            : long.MaxValue / Tally.MaxObservers;

    /// <summary>Leaves what one observer sees in the tally, and returns the count.</summary>
    public int Look(Point observer, bool listing, bool mayFlood = true)
    {
        Tally.Begin(listing);
        if (engine == Engine.Brute)
        {
            RunBrute(observer, default);
        }
        else if (engine == Engine.Painter)
        {
            (_painter ??= new(structures.Tree(default))).Run(observer, Tally);
        }
        else if (!Expands || !TryExpanding(observer, mayFlood))
        {
            _sweep ??= structures.NewSweep(rule);
            _sweep.Run(observer, Tally);
            _sweepsAhead = planner.Record(_sweep.Work, _sweep.Exposed) ? Math.Max(_sweepsAhead - 1, 0) : 0;
        }

        return Tally.Counts[0];
    }

    /// <summary>The same within a view's limits.</summary>
    public int Look(Point observer, View view, bool listing)
    {
        if (!view.IsLimited)
        {
            return Look(observer, listing);
        }

        Tally.Begin(listing);
        switch (engine)
        {
            case Engine.Painter:
                throw new NotSupportedException(
                    "The painter engine cannot apply a range or a cone; choose another engine.");
            case Engine.Brute:
                RunBrute(observer, view);
                break;
            default:
                Limited.Look(observer, view, Tally);
                break;
        }

        return Tally.Counts[0];
    }

    /// <summary>Counts for some neighbouring observers, each into the place that its position names.</summary>
    public void Count(ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, Span<int> counts)
    {
        for (int done = 0, size; done < observers.Length; done += size)
        {
            size = Floods && done < observers.Length - 1
                ? Math.Min(PacketGrouper.Capacity, observers.Length - done)
                : 1;
            if (size == 1)
            {
                counts[positions[done]] = Look(observers[done], listing: false);
            }
            else
            {
                CountInGroups(observers.Slice(done, size), positions.Slice(done, size), counts);
            }
        }
    }

    public bool Sees(Point observer, int target)
    {
        if (rule == Rule.Stretch && (engine == Engine.Expansion || (engine == Engine.Auto && structures.HasMesh)))
        {
            return Expansion.SeesAny(
                observer, structures.Locator(default).Locate(observer), targets.SegmentsOf(in target));
        }

        Look(observer, listing: true);
        return Tally.Has(target);
    }

    /// <summary>
    /// Floods the observers a group at a time, and looks again, alone, for each one that is left in doubt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountInGroups(ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, Span<int> counts)
    {
        var muster = PacketGrouper;
        muster.Arrange(observers);
        Span<Point> group = stackalloc Point[Tally.MaxObservers];
        Span<Place> places = stackalloc Place[Tally.MaxObservers];
        for (int start = 0, number = 0, size; start < observers.Length; start += size, number++)
        {
            bool isConvoy = number < muster.Sizes.Length;
            size = isConvoy ? muster.Sizes[number] : Math.Min(Tally.MaxObservers, observers.Length - start);
            var members = muster.Order.Slice(start, size);
            for (int i = 0; i < size; i++)
            {
                (group[i], places[i]) = (observers[members[i]], muster.Places[members[i]]);
            }

            Tally.Begin(listing: false);
            int unsure = !Floods ? -1
                : isConvoy ? PacketExpansion.Run(group[..size], places[0].HalfEdge, Tally, size * StepLimit)
                : WavefrontExpansion.Run(group[..size], places, Tally, size * StepLimit);
            for (int i = 0; i < size; i++)
            {
                counts[positions[members[i]]] = Tally.Counts[i];
            }

            for (int i = 0; unsure != 0 && i < size; i++)
            {
                if ((unsure & (1 << i)) != 0)
                {
                    counts[positions[members[i]]] = Look(group[i], listing: false, mayFlood: unsure == -1);
                }
            }
        }
    }

    /// <summary>False, with the tally empty, if a sweep would be quicker.</summary>
    private bool TryExpanding(Point observer, bool mayFlood)
    {
        int unsure = 1;
        if (mayFlood && rule == Rule.Stretch && _lastSteps > StepsWorthAFlood)
        {
            unsure =
                WavefrontExpansion.Run([observer], [structures.Locator(default).Locate(observer)], Tally, StepLimit);
            _lastSteps = WavefrontExpansion.Steps;
        }

        if (unsure > 0)
        {
            Tally.Restart();
            unsure = Expansion.Run(observer, rule, Tally, StepLimit) ? 0 : -1;
            _lastSteps = Expansion.Steps;
        }

        _sweepsAhead = _backOff = unsure == 0 ? 0 : Math.Clamp(2 * _backOff, 4, MostSweepsAhead);
        if (unsure != 0)
        {
            Tally.Restart();
        }

        return unsure == 0;
    }

    private void RunBrute(Point observer, View view)
    {
        var brute = new BruteForce(structures.Segments, observer, view, Scale.At(scene.Units, observer));
        for (int s = 0; s < structures.Segments.Length; s++)
        {
            if (targets.OfSegment?[s] != -1 && brute.Sees(s, rule))
            {
                Tally.Mark(s);
            }
        }
    }
}
