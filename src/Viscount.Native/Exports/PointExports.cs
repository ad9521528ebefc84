using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Native;

/// <summary>The header's section on points as targets.</summary>
internal static unsafe class PointExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_visibility_points")]
    public static Status WithPoints(
        ulong source, Point* points, long count, double* heights, long heightCount, ulong* other)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(other);
            var shared = Source.Of(source);
            made = With(
                shared, new(shared.Visibility.Scene, Caller.Array(points, count), Caller.Array(heights, heightCount)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_visibility_floor")]
    public static Status WithFloor(ulong source, ulong grid, double height, ulong* other)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(other);
            var shared = Source.Of(source);
            made = With(shared, Grid.Of(grid).Floor(shared.Visibility.Scene, height));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_points_move")]
    public static Status Move(ulong source, Point* points, long count, double* heights, long heightCount)
    {
        try
        {
            using var change = Source.Move(source);
            change.Visibility.Points!.Set(Caller.Array(points, count), Caller.Array(heights, heightCount));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_viewshed")]
    public static Status Viewshed(ulong source, ulong grid, CObservers* observers, double height, CLimits* limits,
        double* values, long capacity, byte* path)
    {
        try
        {
            var allowed = CLimits.Read(limits);
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var map = Grid.Of(grid)
                .Map(MapMeasure.Seen(asked.Visibility, all.Points, all.Views(), double.IsNaN(height) ? null : height));
            if (path is null)
            {
                Grid.Compute(map, values, capacity, allowed);
            }
            else
            {
                MapFile.Save(map, Caller.Text(path), allowed.Batch, allowed.Token);
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static ulong With(Source source, TargetPoints points) =>
        Handles.Add(source with { Visibility = source.Visibility.WithPoints(points), Gate = source.Gate ?? new() });
}
