using System.Runtime.InteropServices;

namespace Viscount.Native;

// The header's structs, field for field. Point, Segment, Bounds and Estimate are laid out as the header has them.
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CView(double Range, double Bearing, double Fov, double Eye)
{
    public static unsafe View Read(CView* view) => view is null ? default : view->ToView();

    public View ToView() => new()
    {
        Range = double.IsPositiveInfinity(Range) ? null : Range,
        Bearing = Bearing,
        Fov = Fov == 360 ? null : Fov,
        Eye = double.IsNaN(Eye) ? null : Eye,
    };
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CLimits(long Threads, long Memory, ulong Cancel)
{
    public int? MostThreads => Threads == 0 ? null : (int)Math.Min(Threads, int.MaxValue);

    public long? MemoryLimit => Memory == 0 ? null : Memory;

    public BatchOptions Batch => new() { Threads = MostThreads };

    public CancellationToken Token =>
        Cancel == 0 ? default : Handles.Get<CancellationTokenSource>(Cancel, "a token").Token;

    public static unsafe CLimits Read(CLimits* pointer)
    {
        var limits = pointer is null ? default : *pointer;
        if (limits.Threads < 0 || limits.Memory < 0)
        {
            throw new ArgumentException("A limit on threads or on memory cannot be negative.");
        }

        limits.Token.ThrowIfCancellationRequested();
        return limits;
    }
}

[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct CObservers
{
    private readonly Point* _points;
    private readonly long _count;
    private readonly CView* _views;
    private readonly long _viewCount;

    public ReadOnlySpan<Point> Points => Caller.Array(_points, _count, "points");

    /// <summary>One view for all, or one for each. A few are kept in the thread's scratch space.</summary>
    public ReadOnlySpan<View> Views()
    {
        var given = Caller.Array(_views, _viewCount, "views");
        if (given.Length > 1 && given.Length != _count)
        {
            throw new ArgumentException($"There are {given.Length} views for {_count} observers.");
        }

        var views = Scratch.Take<View>(Math.Max(given.Length, 1));
        views[0] = default;
        for (int i = 0; i < given.Length; i++)
        {
            views[i] = given[i].ToView();
        }

        return views;
    }
}

[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct CSceneExtras
{
    public readonly int* Objects;
    public readonly long ObjectCount;
    public readonly byte* Names;
    public readonly long NamesSize;
    public readonly double* Heights;
    public readonly Blocking* Blocking;
    public readonly byte* Crs;
    public readonly long Units;
    public readonly double MetresPerUnit;
}

[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct CRelief
{
    public readonly double* EndHeights;
    public readonly double* Elevations;
    public readonly long Columns;
    public readonly long Rows;
    public readonly Bounds Bounds;
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CMeasures(double Area, double Perimeter, long Corners, long Targets, long IsCut);

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CHit(Point At, long Segment)
{
    public static CHit Of(Hit? found) =>
        found is { } hit ? new(hit.At, hit.Segment) : new(new(double.NaN, double.NaN), -1);
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CSky(double SkyViewFactor, double OpenSky);

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CLeg(double From, double To, long Count);

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct CSighting(double From, double To, long Target, long FirstLeg, long LastLeg);
