using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>
/// What each candidate sees, as a set for each candidate and an element for each target that is seen.
/// </summary>
/// <param name="System">The sets.</param>
/// <param name="Seeable">Each element's target.</param>
/// <param name="Unseen">The other targets.</param>
/// <param name="Release">Gives their bytes back to the memory total.</param>
internal sealed record Sightings(SetSystem System, int[] Seeable, int[] Unseen, Action Release) : IDisposable
{
    // A sighting is an int in a set and one in an element's holders, in up to three systems: the whole, and one before
    // and after a reduction. A candidate and an element each have an array in every system, and some numbers.
    private const int SightingBytes = 24, CandidateBytes = 160, ElementBytes = 200;
    private const int Sample = 1024;

    public static Sightings Collect(
        Visibility visibility,
        ReadOnlySpan<Point> candidates,
        ReadOnlySpan<View> views,
        BatchOptions? batch,
        CancellationToken cancellation)
    {
        double foreseen = candidates.Length > 8 * Sample
            ? LeastSightings(visibility, candidates, views, batch, cancellation)
            : 0;
        visibility.PrepareFor(candidates, views, cancellation);
        var lists = new Lists(candidates.Length, visibility.Memory);
        lists.Require(foreseen, 0);
        visibility.ListInto(candidates, views, new(() => lists), batch, cancellation);
        return Number(lists, visibility);
    }

    public void Dispose() => Release();

    /// <summary>The number of sightings that a sample foretells, less three standard errors.</summary>
    private static double LeastSightings(
        Visibility visibility,
        ReadOnlySpan<Point> candidates,
        ReadOnlySpan<View> views,
        BatchOptions? batch,
        CancellationToken cancellation)
    {
        visibility.Limits(views, candidates.Length);
        var (random, points, ownViews) = (new SplitMix(0), new Point[Sample], new View[Sample]);
        for (int i = 0; i < Sample; i++)
        {
            int drawn = random.Next(candidates.Length);
            (points[i], ownViews[i]) = (candidates[drawn], views[views.Length == 1 ? 0 : drawn]);
        }

        int[] counts = visibility.CountAll(points, ownViews, new() { Threads = batch?.Threads }, cancellation);
        double mean = counts.Average(), variance = counts.Average(count => (count - mean) * (count - mean));
        return Math.Max(mean - (3 * Math.Sqrt(variance / Sample)), 0) * candidates.Length;
    }

    /// <summary>Turns the lists' targets into elements, in place.</summary>
    private static Sightings Number(Lists held, Visibility visibility)
    {
        int[][] lists = held.All;
        bool[] isSeen = new bool[visibility.TargetEnd];
        foreach (int[] list in lists)
        {
            foreach (int target in list)
            {
                isSeen[target] = true;
            }
        }

        var (seeable, unseen, elementOf) = (new List<int>(), new List<int>(), new int[isSeen.Length]);
        for (int target = 0; target < isSeen.Length; target++)
        {
            elementOf[target] = seeable.Count;
            if (visibility.TargetSet.Contains(target))
            {
                (isSeen[target] ? seeable : unseen).Add(target);
            }
        }

        foreach (int[] list in lists)
        {
            for (int i = 0; i < list.Length; i++)
            {
                list[i] = elementOf[list[i]];
            }
        }

        visibility.Memory.Hold(held, held.Require(held.Sightings, seeable.Count));
        return new(new(lists, seeable.Count), [.. seeable], [.. unseen], () => visibility.Memory.Hold(held, 0));
    }

    /// <summary>Keeps the lists while they fit. All threads may share it.</summary>
    private sealed class Lists(int candidates, MemoryBudget memory) : IListSink
    {
        private readonly long _room = memory.Within(room => room);
        private long _sightings;

        public int[][] All { get; } = new int[candidates][];

        public long Sightings => _sightings;

        public void Take(int position, ReadOnlySpan<int> targets)
        {
            Require(Interlocked.Add(ref _sightings, targets.Length), 0);
            All[position] = targets.ToArray();
        }

        /// <summary>The bytes that a cover takes, if they fit.</summary>
        public long Require(double sightings, double elements)
        {
            double bytes = (sightings * SightingBytes) + ((double)All.Length * CandidateBytes)
                + (elements * ElementBytes);
            return bytes <= _room
                ? (long)bytes
                : throw new MemoryLimitException(
                    $"The lists of what {All.Length} candidates see",
                    bytes,
                    _room,
                    "use fewer candidates, fewer targets or a shorter range, or raise the limit")
                    .Beside(memory.Limit - _room);
        }
    }
}
