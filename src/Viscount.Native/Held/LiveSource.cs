namespace Viscount.Native;

/// <summary>A live scene behind a lock, so that a change on one thread cannot upset a query on another.</summary>
internal sealed class LiveSource(Source shared, CancellationToken cancellation)
    : Source(shared.Scene, shared.Question, shared.Visibility)
{
    private readonly LiveScene _live = new(shared.Visibility, cancellation);

    // A query may still be running when the handle is freed, so the lock is left to the collector.
    private ReaderWriterLockSlim Gate { get; } = new();

    public override Visibility Visibility =>
        throw new NotSupportedException("A live scene has no sky, exposure, routes, cover or maps.");

    public override int TargetCount => _live.TargetCount;

    public static new LiveSource Of(ulong handle) => Handles.Get<LiveSource>(handle, "a live scene");

    public void SetBlocking(CountBy by, ReadOnlySpan<int> numbers, Blocking blocking)
    {
        var (end, kind) = by == CountBy.Objects
            ? (_live.Scene.ObjectCount, "objects")
            : (_live.Scene.Segments.Length, "segments");
        foreach (int number in numbers)
        {
            if ((uint)number >= (uint)end)
            {
                throw new ArgumentException($"Number {number} is not among the scene's {end} {kind}.");
            }
        }

        using var change = new Changing(Gate);
        foreach (int number in numbers)
        {
            if (by == CountBy.Objects)
            {
                _live.SetObjectBlocking(number, blocking);
            }
            else
            {
                _live.SetBlocking(number, blocking);
            }
        }
    }

    public void SetMovers(ReadOnlySpan<Segment> movers)
    {
        using var change = new Changing(Gate);
        _live.SetMovers(movers);
    }

    public override int Count(Point observer, in View view)
    {
        using var query = new Querying(Gate);
        return _live.Count(observer, view);
    }

    public override int Visible(Point observer, in View view, Span<int> targets)
    {
        using var query = new Querying(Gate);
        return _live.VisibleInto(observer, targets, view);
    }

    public override bool Sees(Point observer, int target)
    {
        using var query = new Querying(Gate);
        return _live.Sees(observer, target);
    }

    public override void Isovist(Point observer, in View view, IsovistBuffer isovist)
    {
        using var query = new Querying(Gate);
        _live.IsovistInto(observer, isovist, view);
    }

    public override void FirstHits(Point from, ReadOnlySpan<Point> directions, Span<Hit?> hits)
    {
        using var query = new Querying(Gate);
        _live.FirstHitsInto(from, directions, hits);
    }

    public override bool IsClear(Segment line, double fromHeight, double toHeight)
    {
        using var query = new Querying(Gate);
        return _live.HasLineOfSight(line.A, line.B);
    }

    public override void CountFew(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, Span<int> counts)
    {
        using var query = new Querying(Gate);
        _live.CountAllInto(observers, counts, views);
    }

    public override int[] CountAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits)
    {
        using var query = new Querying(Gate);
        return _live.CountWithin(observers, views, limits.Batch, limits.Token);
    }

    public override int[][] VisibleAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits)
    {
        using var query = new Querying(Gate);
        return _live.VisibleWithin(observers, views, limits.Batch, limits.Token);
    }

    public override Isovist[] IsovistAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits)
    {
        using var query = new Querying(Gate);
        return _live.IsovistAll(observers, views, limits.Batch, limits.Token);
    }

    public override bool Write(Field field, FieldWriter writer)
    {
        using var query = new Querying(Gate);
        return field switch
        {
            Field.Blocking => writer.Span(_live.Blocking),
            Field.Movers => writer.Span(_live.Movers),
            _ => base.Write(field, writer),
        };
    }

    private readonly ref struct Querying
    {
        private readonly ReaderWriterLockSlim _gate;

        public Querying(ReaderWriterLockSlim gate) => (_gate = gate).EnterReadLock();

        public void Dispose() => _gate.ExitReadLock();
    }

    private readonly ref struct Changing
    {
        private readonly ReaderWriterLockSlim _gate;

        public Changing(ReaderWriterLockSlim gate) => (_gate = gate).EnterWriteLock();

        public void Dispose() => _gate.ExitWriteLock();
    }
}
