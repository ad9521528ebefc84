using System.Runtime.InteropServices;

namespace Viscount.Native;

/// <summary>The header's section on one observer. Nothing here may allocate once warm.</summary>
internal static unsafe class QueryExports
{
    [ThreadStatic]
    private static IsovistBuffer? _isovist;

    [UnmanagedCallersOnly(EntryPoint = "viscount_count")]
    public static Status Count(ulong source, double x, double y, CView* view, int* count)
    {
        try
        {
            using var asked = Source.Ask(source);
            Caller.Value(count) = asked.Visibility.Count(new(x, y), CView.Read(view));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_visible")]
    public static Status Visible(
        ulong source, double x, double y, CView* view, int* targets, long capacity, int* count)
    {
        try
        {
            using var asked = Source.Ask(source);
            Caller.Value(count) =
                asked.Visibility.VisibleInto(new(x, y), Caller.Array(targets, capacity), CView.Read(view));
            return Fault.UnlessItFits(*count, capacity);
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_sees")]
    public static Status Sees(ulong source, double x, double y, int target, int* seen)
    {
        try
        {
            using var asked = Source.Ask(source);
            Caller.Value(seen) = asked.Visibility.Sees(new(x, y), target) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_isovist")]
    public static Status Isovist(
        ulong source,
        double x,
        double y,
        CView* view,
        Point* corners,
        long cornerCapacity,
        int* targets,
        long targetCapacity,
        CMeasures* measures)
    {
        try
        {
            using var asked = Source.Ask(source);
            var outline = Caller.Array(corners, cornerCapacity);
            var seen = Caller.Array(targets, targetCapacity);
            var isovist = _isovist ??= new();
            asked.Visibility.IsovistInto(new(x, y), isovist, CView.Read(view));
            Caller.Value(measures) = new(
                isovist.Area, isovist.Perimeter, isovist.Outline.Length, isovist.Targets.Length, isovist.IsCut ? 1 : 0);
            var first = corners is null ? Status.Ok : Copy(isovist.Outline, outline);
            var second = targets is null ? Status.Ok : Copy(isovist.Targets, seen);
            return first == Status.Ok ? second : first;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_first_hits")]
    public static Status FirstHits(ulong source, double x, double y, Point* directions, long count, CHit* hits)
    {
        try
        {
            using var asked = Source.Ask(source);
            var rays = Caller.Array(directions, count);
            var answers = Caller.Array(hits, count);
            while (!rays.IsEmpty)
            {
                var found = Scratch.Take<Hit?>(Math.Min(rays.Length, Scratch.Size));
                asked.Visibility.FirstHitsInto(new(x, y), rays[..found.Length], found);
                for (int i = 0; i < found.Length; i++)
                {
                    answers[i] = CHit.Of(found[i]);
                }

                rays = rays[found.Length..];
                answers = answers[found.Length..];
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_rays")]
    public static Status Rays(ulong source, Segment* rays, long count, CHit* hits)
    {
        try
        {
            using var asked = Source.Ask(source);
            var given = Caller.Array(rays, count);
            var answers = Caller.Array(hits, count);
            for (int i = 0; i < given.Length; i++)
            {
                answers[i] = CHit.Of(asked.Visibility.FirstHit(given[i].A, given[i].B));
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_lines_of_sight")]
    public static Status LinesOfSight(ulong source, Segment* lines, long count, double* heights, byte* clear)
    {
        try
        {
            using var asked = Source.Ask(source);
            var sights = Caller.Array(lines, count);
            var answers = Caller.Array(clear, count);
            var visibility = asked.Visibility;
            var scene = visibility.Scene;
            double Height(long i, Point at) => heights is not null && !double.IsNaN(heights[i]) ? heights[i]
                : scene.DefaultEye + (scene.Ground is { AbsoluteEyes: true } ? scene.GroundAt(at) : 0);
            for (int i = 0; i < sights.Length; i++)
            {
                var (from, to) = sights[i];
                bool isClear = visibility.HasLineOfSight(from, Height(2L * i, from), to, Height((2L * i) + 1, to));
                answers[i] = isClear ? (byte)1 : (byte)0;
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_estimate")]
    public static Status Estimate(ulong source, double x, double y, CView* view, Estimate* ratio)
    {
        try
        {
            using var asked = Source.Ask(source);
            Caller.Value(ratio) = asked.Visibility.Estimate(new(x, y), CView.Read(view));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_sky")]
    public static Status Sky(ulong source, double x, double y, CView* view, CSky* sky)
    {
        try
        {
            using var asked = Source.Ask(source);
            var open = asked.Visibility.Sky(new(x, y), CView.Read(view));
            Caller.Value(sky) = new(open.SkyViewFactor, open.OpenSky);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static Status Copy<T>(ReadOnlySpan<T> values, Span<T> buffer)
    {
        values[..Math.Min(values.Length, buffer.Length)].CopyTo(buffer);
        return Fault.UnlessItFits(values.Length, buffer.Length);
    }
}
