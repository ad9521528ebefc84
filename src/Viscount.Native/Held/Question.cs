using Viscount.IO;

namespace Viscount.Native;

/// <summary>The questions that are asked by name, and answered with a table or a picture.</summary>
internal sealed class Question(Visibility visibility, Point[] points, View[] views, CLimits limits)
{
    private Scene Scene => visibility.Scene;

    public Table Answer(string name, Options options)
    {
        // The rows are found only once every option is known to be right.
        var table = name switch
        {
            "skyline" => Skylines(),
            "ground" => new(
                "elevation #off_terrain",
                points.Select(p => new Row([Scene.GroundAt(p), Scene.IsOffTerrain(p) ? 1 : 0]))),
            "graph" => new("x1 y1 x2 y2", Edges()),
            "check" => new("#kind x y #segment #other_segment size", Findings(options.Length("tolerance"))),
            "stations" => new("x y distance bearing", Stations(options.Length("step"))),
            "cells" => Cells(),
            "vga" => Analysis(options),
            _ => throw new ArgumentException($"There is no table '{name}'."),
        };
        options.RefuseTheRest();
        return table.Filled(limits.Token);
    }

    public ScenePicture Picture(string show)
    {
        switch (show)
        {
            case "views" when Scene.HasHeights || visibility.Points is not null:
                var lists = visibility.VisibleAll(points, views, limits.Batch, limits.Token);
                return new(visibility) { Sightings = [.. points.Zip<Point, IReadOnlyList<int>>(lists)] };
            case "views":
                var isovists = visibility.IsovistAll(points, views, limits.Batch, limits.Token);
                return new(visibility) { Observers = [.. points.Zip(isovists)] };
            case "exposure":
                var exposure = new Exposure(visibility);
                exposure.Add(points, views, limits.Batch, limits.Token);
                return new(visibility) { Exposure = exposure };
            case "cover":
                var cover = Cover.Find(visibility, points, views, null, limits.Batch, limits.Token);
                return new(visibility) { Cover = cover };
            case "route":
                return new(visibility) { Routes = visibility.RouteAll([points], limits.Batch, limits.Token) };
            default:
                throw new ArgumentException($"A picture shows views, exposure, cover or route, not '{show}'.");
        }
    }

    private Table Skylines()
    {
        Conflict.Require(Traits.Sky | visibility.Traits);
        return new(
            "#observer #segment from to from_elevation to_elevation",
            from i in Enumerable.Range(0, points.Length)
            from arc in visibility.Skyline(points[i], views[views.Length == 1 ? 0 : i]).Arcs
            select new Row([i, arc.Segment, arc.From, arc.To, arc.ElevationAt(arc.From), arc.ElevationAt(arc.To)]));
    }

    private IEnumerable<Row> Edges() => visibility.Graph(limits.Token).Edges(limits.Batch, limits.Token)
        .Select(edge => new Row([edge.A.X, edge.A.Y, edge.B.X, edge.B.Y]));

    private IEnumerable<Row> Findings(Length? tolerance) =>
        SceneRepair.Check(Scene, new() { Tolerance = tolerance.In(Scene), MemoryLimit = limits.MemoryLimit })
            .Select(each => new Row([(int)each.Kind, each.At.X, each.At.Y, each.Segment, each.Other, each.Size]));

    private IEnumerable<Row> Stations(Length? step) =>
        Station.Along(points, step.In(Scene) ?? throw new ArgumentException("Stations need a step."), Scene.Units)
            .Select(station => new Row([station.At.X, station.At.Y, station.Distance, station.Bearing]));

    private Table Cells()
    {
        Conflict.Require(Traits.Cells | visibility.Traits);
        return new(
            "#low #high #segment #piece",
            visibility.Partition!.Cells(null, limits.Token).Select(
                cell => new Row([cell.Low, cell.High, cell.Segment ?? -1, cell.Piece ?? -1], [cell.Rings])));
    }

    private Table Analysis(Options options)
    {
        var asked = new VgaOptions
        {
            Range = options.Length("range").In(Scene),
            Radius = options.Number<int>("radius"),
            Local = options.Flag("local"),
            DepthFrom = options.Points("depth-from", 1)?[0],
            Links = [.. (options.Points("links", 2) ?? []).Chunk(2).Select(ends => new Segment(ends[0], ends[1]))],
        };
        var (path, shown) = (options.Text("save"), options.Text("measure") ?? "integration");
        options.RefuseTheRest();
        var vga = Vga.Analyse(visibility, asked, limits.Batch, limits.Token);
        if (path is not null)
        {
            VgaFile.Save(vga, path, shown);
        }

        // A step depth can be undefined, which a column of whole numbers could not say.
        var columns = vga.Columns.Select(name => vga[name]).ToArray();
        return new(
            string.Join(' ',
                ["x y", .. vga.Columns.Select(name => Vga.IsWhole(name) && name != "step_depth" ? $"#{name}" : name)]),
            vga.Places.Select((place, node) => new Row([place.X, place.Y, .. columns.Select(column => column[node])])));
    }
}
