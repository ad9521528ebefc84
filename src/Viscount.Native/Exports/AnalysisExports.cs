using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Native;

/// <summary>The header's section on analyses.</summary>
internal static unsafe class AnalysisExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_sky_all")]
    public static Status SkyAll(ulong source, CObservers* observers, CLimits* limits, CSky* skies)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var allowed = CLimits.Read(limits);
            var answers = Caller.Array(skies, all.Points.Length);
            var found = asked.Visibility.SkyAll(all.Points, all.Views(), allowed.Batch, allowed.Token);
            for (int i = 0; i < found.Length; i++)
            {
                answers[i] = new(found[i].SkyViewFactor, found[i].OpenSky);
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_exposure")]
    public static Status Exposure(ulong source, CObservers* observers, CLimits* limits, long* counts, long capacity)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var allowed = CLimits.Read(limits);
            var exposure = new Exposure(asked.Visibility);
            Caller.RequireRoom(counts, capacity, exposure.Targets.Count);
            exposure.Add(all.Points, all.Views(), allowed.Batch, allowed.Token);
            FieldWriter.Into((byte*)counts, (long)exposure.Targets.Count * sizeof(long)).Each(exposure.Counts);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_route")]
    public static Status Route(ulong source, Point* path, long count, CLimits* limits, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            using var asked = Source.Ask(source);
            var allowed = CLimits.Read(limits);
            Point[][] paths = [[.. Caller.Array(path, count)]];
            var routes = asked.Visibility.RouteAll(paths, allowed.Batch, allowed.Token);
            made = Handles.Add(Result.Of(routes[0]));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_cover")]
    public static Status FindCover(
        ulong source, CObservers* candidates, double share, int most, int seed, CLimits* limits, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            using var asked = Source.Ask(source);
            var all = Caller.Value(candidates);
            var allowed = CLimits.Read(limits);
            var options = new CoverOptions { Share = share, Most = most == 0 ? null : most, Seed = seed };
            var cover = Cover.Find(
                asked.Visibility, all.Points, all.Views(), options, allowed.Batch, allowed.Token);
            made = Handles.Add(Result.Of(cover));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_table")]
    public static Status Table(
        ulong source,
        byte* name,
        byte** options,
        long optionCount,
        CObservers* observers,
        CLimits* limits,
        ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            using var asked = Source.Ask(source);
            var all = observers is null ? default : *observers;
            var question = new Question(asked.Visibility, [.. all.Points], [.. all.Views()], CLimits.Read(limits));
            made = Handles.Add(question.Answer(Caller.Text(name), new(options, optionCount)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_picture_save")]
    public static Status SavePicture(ulong source, byte* show, CObservers* observers, CLimits* limits, byte* path)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = observers is null ? default : *observers;
            var question = new Question(asked.Visibility, [.. all.Points], [.. all.Views()], CLimits.Read(limits));
            question.Picture(Caller.Text(show)).Save(Caller.Text(path));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_grid_new")]
    public static Status NewGrid(ulong scene, Bounds* bounds, int columns, double cellSize, int keep, ulong* grid)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(grid);
            var walls = HeldScene.Of(scene).Scene;
            Bounds? within = bounds is null ? null : *bounds;
            var cells = cellSize == 0 ? MapGrid.Fit(walls, columns == 0 ? null : columns, within)
                : columns == 0 ? MapGrid.OfCellSize(walls, cellSize, within)
                : throw new ArgumentException("Give the columns or the size of a cell, not both.");
            var mask = Caller.Constant(keep, 2) switch
            {
                0 => null,
                1 => MapMask.KeepOutside(walls),
                _ => MapMask.KeepInside(walls),
            };
            made = Handles.Add(new Grid(cells, mask));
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
            var map = MapOf(asked.Visibility, grid, measure, CView.Read(view));
            Caller.RequireRoom(values, capacity, map.Grid.CellCount);
            map.Compute(
                (row, cells) => cells.CopyTo(new(values + ((long)row * cells.Length), cells.Length)),
                allowed.Batch,
                allowed.Token);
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
        Handles.Get<Grid>(grid, "a grid").Map(Caller.Measure(measure) switch
        {
            { Name: "svf" } => MapMeasure.SkyViewFactor(visibility, view),
            { Name: "open_sky" } => MapMeasure.OpenSky(visibility, view),
            var other => MapMeasure.Of(other, visibility, view),
        });
}
