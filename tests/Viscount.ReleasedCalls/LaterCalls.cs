// A user's code for what release 6aaebd6 added, which must keep compiling as it is. Calls.cs explains its style.
using Viscount;
using Viscount.IO;

#pragma warning disable CS8625 // A null that the method refuses still chooses an overload.

internal static class LaterCalls
{
    public static void Scenes(Scene scene, Point[] points)
    {
        _ = (scene.WithHeights(null), scene.WithHeights(default), scene.WithHeights([]), scene.WithHeights([1]));
        _ = (scene.WithBlocking(null), scene.WithBlocking([]), scene.WithBlocking([default, Blocking.Left]));
        _ = (scene.WithCoordinateSystem(null), scene.WithMetresPerUnit(default), scene.MetresPerUnitAt(new()));
        _ = (scene.MetresPerUnitAt(default), scene.UnitLengthsAt(default).X, scene.UnitLengthsAt(new(1, 2)).Y);
        _ = (points.Select(scene.MetresPerUnitAt), points.Select(scene.UnitLengthsAt), SceneRing.Of(null));
    }

    public static void Heights(Visibility visibility, Skyline skyline, SkylineArc arc, double[] bearings)
    {
        _ = (visibility.Count(new(), new() { Eye = 1 }), visibility.HasLineOfSight(default, default, default, default));
        _ = (visibility.Sky(default), visibility.Sky(new(1, 2)), visibility.Sky(default, default));
        _ = (visibility.Skyline(default), visibility.Skyline(default, default), visibility.Skyline(new(), new()));
        _ = (visibility.Sky(new(), new()), visibility.HasLineOfSight(new(), 1, new(), 2));
        _ = (visibility.SkyAll([], []), visibility.SkyAll(default, default, default, default));
        _ = (skyline.ElevationAt(default), arc.ElevationAt(default));
        _ = (bearings.Select(skyline.ElevationAt), bearings.Select(arc.ElevationAt));
    }

    public static void Buffers(Visibility visibility, CountingPartition partition)
    {
        _ = (visibility.VisibleInto(default, []), visibility.VisibleInto(default, default, default));
        _ = (partition.VisibleInto(default, default), partition.VisibleInto(new(), []));
        _ = (visibility.WithTargets(default), visibility.WithTargets(default, null), visibility.WithTargets(0, []));
        visibility.CountAllInto([], []);
        visibility.CountAllInto(default, default, default);
        visibility.FirstHitsInto(new(), [], []);
        visibility.FirstHitsInto(default, default, default);
        visibility.IsovistInto(new(), new());
        visibility.IsovistInto(default, default, default);
    }

    public static void LiveScenes(LiveScene live, Point[] observers)
    {
        _ = (new LiveScene(null), new LiveScene(new(null)), new LiveScene(default, default));
        live.SetBlocking(default, default);
        live.SetObjectBlocking(default, default);
        live.SetMovers([]);
        live.SetMovers(default);
        live.SetMovers([new(0, 0, 1, 1)]);
        _ = (live.Count(default), live.Count(new(1, 2)), live.Count(default, default), live.Count(new(), new()));
        _ = (live.Visible(default), live.Visible(default, default), live.Visible(new(), new()));
        _ = (live.Isovist(default), live.Isovist(default, default), live.Isovist(new(), new()));
        _ = (live.Sees(default, default), live.HasLineOfSight(default, default), live.FirstHit(default, default));
        _ = (observers.Zip(observers, live.HasLineOfSight), observers.Zip(observers, live.FirstHit));
        _ = (observers.Zip([0], live.Sees), live.VisibleInto(default, []), live.VisibleInto(default, default, default));
        _ = (live.CountWithin([], []), live.CountWithin(default, default, default, default));
        _ = (live.VisibleWithin([], []), live.VisibleWithin(default, default, default, default));
        _ = (live.IsovistAll([], []), live.IsovistAll(default, default, default, default));
        live.CountAllInto([], []);
        live.CountAllInto(default, default, default);
        live.FirstHitsInto(new(), [], []);
        live.FirstHitsInto(default, default, default);
        live.IsovistInto(new(), new());
        live.IsovistInto(default, default, default);
    }

    public static void Routes(Visibility visibility, Route route)
    {
        _ = (visibility.Route(null), visibility.Route([]), visibility.Route([new(1, 2)], default));
        _ = (visibility.RouteAll([]), visibility.RouteAll([[]], new()), visibility.RouteAll(default, default, default));
        _ = (visibility.Route(default, default), visibility.RouteAll(null), visibility.RouteAll(null, null));
        _ = (route.PathOf(0), route.PathOf(sighting: default), route.Visible(default));
        _ = (route.Sightings.Select(route.PathOf), Enumerable.Range(0, 1).Select(route.Visible));
        _ = (Station.Along([], 1), Station.Along(null, default), Station.Along(default, default, default));
        _ = (Station.LengthOf([]), Station.LengthOf(null), Station.LengthOf(default, default));
        var (from, to, count) = new Leg(default, default, default);
        var (target, start, end, firstLeg, lastLeg) = new Sighting(default, default, default, default, default);
        var (at, distance, bearing) = new Station(default, default, default);
    }

    public static void ExposureAndCover(Exposure exposure)
    {
        _ = (new Exposure(null), new Exposure(new(null)));
        exposure.Add([]);
        exposure.Add(default);
        exposure.Add([new(1, 2)], [], new());
        exposure.Add(default, default, default, default);
        _ = (Cover.Find(null, []), Cover.Find(null, [], []), Cover.Find(null, [], [], new() { Most = 1 }, new()));
        _ = (Cover.Find(default, default), Cover.Find(default, default, default, default, default, default));
        _ = (Cover.Candidates(null), Cover.Candidates(default, default));
    }

    public static void Maps(GridMap map, MapGrid grid)
    {
        _ = (MapGrid.Fit(null), MapGrid.Fit(null, 1), MapGrid.Fit(null, null), MapGrid.Fit(default, default, default));
        _ = (MapGrid.OfCellSize(null, 1), MapGrid.OfCellSize(null, 1, new()), MapGrid.OfCellSize(null, default, null));
        _ = (grid.X(default), grid.Y(default), Enumerable.Range(0, 1).Select(grid.X));
        _ = (MapMask.KeepInside(null), MapMask.KeepOutside(null), MapMeasure.CountFrom(null));
        _ = (MapMeasure.Count(null), MapMeasure.Count(default, default), MapMeasure.Count(null, new()));
        _ = (MapMeasure.Area(null), MapMeasure.Area(default, default));
        _ = (MapMeasure.OpenSky(null), MapMeasure.OpenSky(default, default));
        _ = (MapMeasure.SkyViewFactor(null), MapMeasure.SkyViewFactor(default, default));
        _ = (MapMeasure.EstimatedCount(null), MapMeasure.EstimatedCount(default, default));
        _ = (new GridMap(null, null) { Mask = null }, map.Compute(null), map.Compute(default, default, default));
        _ = (map.Compute((_, _) => { }), map.Compute((_, _) => { }, new()));
        _ = (MapFile.Save(null, null), MapFile.Save(null, null, new()), MapFile.Save(null, null, default, default));
        _ = (MapFile.Write(null, null, default), MapFile.Write(default, default, default, default, default));
        _ = (MapFile.FormatOf(null), MapFile.GeoTiffKeepsCoordinateSystem(null));
    }

    public static void Indexes(Estimator estimator, LookupPartition lookup, SceneIndex index)
    {
        _ = (estimator.Estimate(default, default), estimator.Estimate(new(), new()), estimator.EstimateWithin([], []));
        _ = (estimator.EstimateWithin([], [], 0), estimator.EstimateWithin(default, default, default, null, default));
        _ = (LookupPartition.Build(null), LookupPartition.Build(null, new() { MaxFileBytes = 1, Progress = null }));
        _ = (LookupPartition.Build(default, default, default), LookupPartition.Open(null), LookupPartition.Open("", 1));
        _ = (LookupPartition.Open(default, default), lookup.Count(default), lookup.Visible(new()), lookup.CountAll([]));
        _ = (SceneIndex.Open(null, null), SceneIndex.Open(default, default, default), index.Satisfies(new(), null));
        _ = (index.ReadEstimator(), index.ReadEstimator(default), index.ReadEstimator(default, default));
        _ = (index.ReadPartition(), index.ReadPartition(default), index.Satisfies(default, default));
        index.DescribeContents(null);
        estimator.WriteTo(null);
        estimator.WriteTo(default, default);
        lookup.WriteTo(null);
        lookup.WriteTo(default, default);
    }

    public static void Reading(string[] paths, Stream stream)
    {
        _ = SceneFile.Read("", new() { CoordinateColumns = ("x", "y"), DefaultHeight = new(1), Features = new() });
        _ = (SceneFile.ReadWithIndex(null).Scene, SceneFile.ReadWithIndex(null, new()).Index);
        _ = (SceneFile.ReadWithIndex(default, default, default), SceneFile.InUnitOfSystem(null));
        _ = (RouteFile.Read(""), RouteFile.Read("", null), RouteFile.Read("", new()), paths.Select(RouteFile.Read));
        _ = (RouteFile.Read(stream), RouteFile.Read(stream, default), RouteFile.Read(stream, new()));
        _ = (InputFile.FormatOf(null), InputFile.Open(null), InputFile.IsIndex(ref stream, default));
        _ = (paths.Select(InputFile.FormatOf), paths.Select(InputFile.Open), InputFile.IsIndex(ref stream, new()));
        _ = (new ObserverReader(null).Read(), new ObserverReader(default, default, default, default));
        _ = (new ObserverReader(null, new(), new() { Eye = 1 }, _ => { }), new PartialView().ToView());
        _ = (new ObserverRow(default), new ObserverRow(new(1, 2)));
        _ = (Length.TryParse(null, out var length), Length.TryParseHeight(null, out _));
        _ = (length.In(null), length.AsHeightIn(null), new Length(default), new Length(1));
        var (value, metresPerUnit) = new Length(default, default);
    }

    public static void Repairs()
    {
        _ = (SceneRepair.Check(null), SceneRepair.Check(null, null), SceneRepair.Check(null, new() { Tolerance = 1 }));
        _ = (SceneRepair.Snap(null, default), SceneRepair.Snap(null, 1, Console.WriteLine));
        _ = (SceneRepair.Snap(null, 1, null), SceneRepair.DefaultTolerance(null), SceneRepair.EstimateBytes(null));
        var (kind, at, segment, other, size) = new SceneFinding(default, default, default, default, default);
    }

    public static void Writing(TableWriter table, ScenePicture picture, AtomicFile file)
    {
        _ = (TableWriter.Create(null, default, null, []), TableWriter.Create(default, default, default, default));
        var (name, text, isJson) = new FeatureField(default, default, default);
        table.Carried = [new(null, null)];
        table.Cell(null);
        table.Cell(1);
        table.Cell(1f);
        table.Cell(true);
        table.EndRow([]);
        table.EndRow([new(0, 0, 1, 1)]);
        table.EndRow(point: default);
        table.EndRowWithPolygons(null);
        table.EndRowWithPolygons([[[new(1, 2)]]]);
        table.Flush();
        table.Finish();
        ExposureFile.Write(null, null, null);
        ExposureFile.Write(default, default, default, new());

        _ = new ScenePicture(null) { Names = [null], Observers = [default], Routes = [], Sightings = [(new(), [])] };
        _ = (ScenePicture.ColourAt(default), ScenePicture.PngCanShow(null));
        picture.WritePng(null);
        picture.WriteSvg(null);

        _ = (new AtomicFile(null), AtomicFile.Resolve(null), file.Failure(null), file.Failure(new IOException()));
        file.Commit();
        AtomicFile.AbandonAll();
    }

    /// <summary>PublicAPI.Shipped.txt does not say what a type derives from, or whether it is a struct.</summary>
    public static void Kinds(MapGridException grid, LookupPartition lookup)
    {
        ArgumentException argument = grid;
        CountingPartition counting = lookup;
        IDisposable?[] disposable = [default(AtomicFile), default(SceneIndex), default(ObserverReader)];
        _ = (Value<Leg>(), Value<Sighting>(), Value<Station>(), Value<SkyView>(), Value<SkylineArc>());
        _ = (Value<Length>(), Value<PartialView>(), Value<FeatureField>(), Value<SceneFinding>());
        _ = (new CoverOptions() with { Share = 1 }, new SceneCheckOptions() with { Name = null });

        static T Value<T>() where T : struct, IEquatable<T> => default;
    }
}
