using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount;

/// <summary>For each target, how many of the observers added so far see it.</summary>
/// <remarks>
/// Observers may be added in any number of batches. None is kept: memory is 8 bytes a segment or object for each
/// thread. Time is that of listing what each observer sees. Not thread-safe.
/// </remarks>
public sealed class Exposure
{
    private readonly Visibility _visibility;
    private readonly List<Subtotal> _subtotals = [];
    private readonly Pool<IListSink> _sinks;
    private readonly int _end;
    private long[]? _totals;

    /// <summary>Starts with no observers.</summary>
    /// <param name="visibility">The scene, the targets and the rule.</param>
    public Exposure(Visibility visibility)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        _visibility = visibility;
        _sinks = new(NewSubtotal);
        Targets = visibility.Targets;
        _end = visibility.TargetEnd;
    }

    /// <summary>The scene.</summary>
    public Scene Scene => _visibility.Scene;

    /// <summary>Whether the targets are segments, objects or points.</summary>
    public CountBy By => _visibility.By;

    /// <summary>The points, where they are the targets; else null.</summary>
    public TargetPoints? Points => _visibility.Points;

    /// <summary>The number of every target, seen or not, ascending.</summary>
    public IReadOnlyList<int> Targets { get; }

    /// <summary>
    /// For each of <see cref="Targets"/>, how many observers see it. Later batches leave it as it is.
    /// </summary>
    public IReadOnlyList<long> Counts => _totals ??= Totals();

    /// <summary>The number of observers added: a count over this is the share.</summary>
    public long ObserverCount => _subtotals.Sum(subtotal => subtotal.Observers);

    /// <summary>Adds a batch of observers. If it is cancelled, those already answered stay counted.</summary>
    /// <param name="observers">The observers. One that is repeated counts each time.</param>
    /// <param name="views">A view for each observer, or one for all, or none for no limits.</param>
    /// <param name="options">The threads to use, and who is told of progress.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <inheritdoc cref="Visibility.CountAllInto" path="/exception"/>
    public void Add(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views = default,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        if (_visibility.TargetEnd != _end)
        {
            throw new InvalidOperationException("The number of movers or points has changed since the exposure was "
                + "made.");
        }

        _totals = null;
        _visibility.ListInto(observers, views, _sinks, options, cancellation);
    }

    private Subtotal NewSubtotal()
    {
        var subtotal = new Subtotal(_end);
        lock (_subtotals)
        {
            _subtotals.Add(subtotal);
        }

        return subtotal;
    }

    private long[] Totals()
    {
        long[] totals = new long[Targets.Count];
        foreach (var subtotal in _subtotals)
        {
            for (int i = 0; i < totals.Length; i++)
            {
                totals[i] += subtotal.ByTarget[Targets[i]];
            }
        }

        return totals;
    }

    /// <summary>One thread's counts. Threads that shared one array would have to lock each addition.</summary>
    private sealed class Subtotal(int end) : IListSink
    {
        public long[] ByTarget { get; } = new long[end];

        public long Observers { get; private set; }

        public void Take(int position, ReadOnlySpan<int> targets)
        {
            long[] counts = ByTarget;
            foreach (int target in targets)
            {
                counts[target]++;
            }

            Observers++;
        }
    }
}
