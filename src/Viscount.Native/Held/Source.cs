namespace Viscount.Native;

/// <summary>What answers queries: a visibility, which may follow a live scene or have an index behind it.</summary>
/// <param name="Scene">The scene.</param>
/// <param name="Visibility">The answers.</param>
internal sealed record Source(HeldScene Scene, Visibility Visibility) : IHasFields
{
    /// <summary>The live scene that the answers follow, or null.</summary>
    public LiveScene? Live { get; init; }

    /// <summary>
    /// For a live scene or points, keeps a change on one thread from upsetting a query on another. A query may still be
    /// running when the handle is freed, so the lock is left to the collector.
    /// </summary>
    public ReaderWriterLockSlim? Gate { get; init; }

    public static Source Of(ulong handle) => Handles.Get<Source>(handle, "a visibility, a live scene or an index");

    /// <summary>The visibility of a handle, which no change can reach until this is disposed of.</summary>
    public static Turn Ask(ulong handle) => new(Of(handle), isChange: false);

    /// <summary>The live scene of a handle, which no query can reach until this is disposed of.</summary>
    public static Turn Change(ulong handle) => Handles.Get<Source>(handle, "a live scene") is { Live: not null } source
        ? new(source, isChange: true)
        : throw new BadHandleException("The handle is not that of a live scene.");

    /// <summary>The same for the points of a handle.</summary>
    public static Turn Move(ulong handle) => Of(handle) is { Visibility.Points: not null } source
        ? new(source, isChange: true)
        : throw new BadHandleException("The handle's targets are not points.");

    public bool Write(Field field, FieldWriter writer)
    {
        using var turn = new Turn(this, isChange: false);
        return field switch
        {
            Field.By => writer.Number((long)Visibility.By),
            Field.TargetCount => writer.Number(Visibility.TargetCount),
            Field.Targets =>
                writer.Each(Visibility.Targets.SkipLast(Visibility.Points is null ? Live?.Movers.Length ?? 0 : 0)),
            Field.Points when Visibility.Points is { } points => writer.Span(points.Places),
            Field.Prepared => writer.Number(Visibility.IsPrepared ? 1 : 0),
            Field.Blocking when Live is not null => writer.Span(Live.Blocking),
            Field.Movers when Live is not null => writer.Span(Live.Movers),
            Field.Kind when Visibility.IndexKind is { } kind => writer.Text(kind),
            _ => Scene.Write(field, writer),
        };
    }

    /// <summary>One call's use of a source.</summary>
    internal readonly ref struct Turn
    {
        private readonly Source _source;
        private readonly bool _isChange;

        public Turn(Source source, bool isChange)
        {
            (_source, _isChange) = (source, isChange);
            if (isChange)
            {
                source.Gate?.EnterWriteLock();
            }
            else
            {
                source.Gate?.EnterReadLock();
            }
        }

        public Visibility Visibility => _source.Visibility;

        public LiveScene Live => _source.Live!;

        public void Dispose()
        {
            if (_isChange)
            {
                _source.Gate?.ExitWriteLock();
            }
            else
            {
                _source.Gate?.ExitReadLock();
            }
        }
    }
}
