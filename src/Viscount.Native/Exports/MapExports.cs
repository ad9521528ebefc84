using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Native;

/// <summary>The header's section on grids and maps.</summary>
internal static unsafe class MapExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_grid_new")]
    public static Status NewGrid(ulong scene, Bounds* bounds, int columns, double cellSize, int keep, ulong* grid)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(grid);
            var walls = HeldScene.Of(scene).Scene;
            var cells = Grid.Lay(walls, columns == 0 ? null : columns, cellSize == 0 ? null : cellSize, bounds is null
                ? null : *bounds, null);
            made = Handles.Add(new Grid(cells, Grid.MaskOf(walls, Caller.Constant(keep, 2)), []));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_grid_make")]
    public static Status MakeGrid(ulong source, byte** options, long optionCount, CLimits* limits, ulong* grid)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(grid);
            using var asked = Source.Ask(source);
            made = Handles.Add(Grid.Of(asked.Visibility, new(options, optionCount), CLimits.Read(limits).Token));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_map")]
    public static Status Map(
        ulong source, ulong grid, int measure, CView* view, CLimits* limits, double* values, long capacity)
    {
        try
        {
            var allowed = CLimits.Read(limits);
            using var asked = Source.Ask(source);
            Grid.Compute(MapOf(asked.Visibility, grid, measure, CView.Read(view)), values, capacity, allowed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_map_save")]
    public static Status SaveMap(ulong source, ulong grid, int measure, CView* view, CLimits* limits, byte* path)
    {
        try
        {
            var allowed = CLimits.Read(limits);
            using var asked = Source.Ask(source);
            var map = MapOf(asked.Visibility, grid, measure, CView.Read(view));
            MapFile.Save(map, Caller.Text(path), allowed.Batch, allowed.Token);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    /// <summary>The two measures of the sky take a flat scene here, as viscount_sky does.</summary>
    private static GridMap MapOf(Visibility visibility, ulong grid, int measure, View view) =>
        Grid.Of(grid).Map(Caller.Measure(measure) switch
        {
            { Name: "svf" } => MapMeasure.SkyViewFactor(visibility, view),
            { Name: "open_sky" } => MapMeasure.OpenSky(visibility, view),
            var other => MapMeasure.Of(other, visibility, view),
        });
}
