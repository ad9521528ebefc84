// A user's code for release 66db2df, which must keep compiling as it is. The lists in PublicAPI.Shipped.txt cannot tell
// that a new overload or type makes an old call ambiguous, so the arguments here say as little of their types as they
// can. This lies outside the namespace Viscount, as a user's code does, so that a new type's name can clash.
using Viscount;
using Viscount.IO;

#pragma warning disable CS8625 // A null that the method refuses still chooses an overload.

internal static class Calls
{
    public static void Scenes(Scene scene)
    {
        Point point = new(default, default);
        Segment[] segments = [new(default, default), new(new(0, 0), new(1, 1)), new(0, 0, 1, 1)];
        var (minX, minY, maxX, maxY) = new Bounds(default, default, default, default) with { MaxX = point.X };
        _ = (new Scene(null), new Scene([]), new Scene(segments), new Scene([new(0, 0, 1, 1)]));
        _ = (Scene.WithObjects(null, null, null), Scene.WithObjects([], [], []), scene.WithUnits(default));
        _ = (scene.ObjectName(default), scene.ObjectOf(default));
        var generators = new[] { SceneGenerator.A, SceneGenerator.B, SceneGenerator.C, SceneGenerator.Quartic };
    }

    public static void Counts(Visibility visibility, Point[] observers)
    {
        _ = (new Visibility(null), new Visibility(null, null), new Visibility(default, new() { By = default }));
        visibility.Prepare();
        visibility.Prepare(default);
        _ = (visibility.Count(default), visibility.Count(new(1, 2)), visibility.Count(default, default));
        _ = (visibility.Visible(default), visibility.Visible(new(1, 2)), visibility.Visible(default, default));
        _ = (visibility.Count(new(), new() { Range = 1 }), visibility.Visible(new(), new() { Fov = 90 }));
        _ = (visibility.Isovist(default), visibility.Isovist(default, default), visibility.Isovist(new(), new()));
        _ = (visibility.Sees(default, default), visibility.HasLineOfSight(default, default));
        _ = (visibility.FirstHit(default, default), visibility.FirstHit(new(), new()));
        _ = (observers.Select(visibility.Count), observers.Select(visibility.Visible));
        _ = (Array.ConvertAll(observers, visibility.Count), observers.Zip(observers, visibility.HasLineOfSight));
        _ = (observers.Zip(observers, visibility.FirstHit), observers.Zip([0], visibility.Sees));
    }

    public static void Batches(Visibility visibility)
    {
        _ = (visibility.CountAll([]), visibility.CountAll(default, null), visibility.CountAll([], new()));
        _ = (visibility.CountAll(default, default), visibility.CountAll(default, default, default));
        _ = (visibility.VisibleAll([]), visibility.VisibleAll(default, null), visibility.VisibleAll([], new()));
        _ = (visibility.VisibleAll(default, default), visibility.VisibleAll(default, default, default));
        _ = (visibility.CountWithin([], []), visibility.CountWithin(default, default, default, default));
        _ = (visibility.VisibleWithin([], []), visibility.VisibleWithin(default, default, default, default));
        _ = (visibility.IsovistAll([], []), visibility.IsovistAll(default, default, default, default));
    }

    public static void Estimates(Estimator estimator, Point[] observers)
    {
        _ = (Estimator.Build(null), Estimator.Build(null, null), Estimator.Build(null, new() { Samples = 1 }));
        _ = (Estimator.Build(default, default, default), Estimator.Build(default, default, default, default));
        _ = (Estimator.Open(null), Estimator.Open(null, null), Estimator.Open(default, default, default));
        _ = (estimator.Estimate(default).IsBelow(default), estimator.Decide(default, default));
        _ = (estimator.EstimateAll([]), estimator.EstimateAll([], new()), estimator.EstimateAll(default, default));
        _ = (estimator.DecideAll([], 0), estimator.DecideAll(default, default, default, default));
        _ = (observers.Select(estimator.Estimate), SampleOptions.PaperSamples(default));
        var (ratio, low, high) = new Estimate(default, default, default);
        estimator.Save(null);
    }

    public static void Partitions(ExactPartition exact, RelaxedPartition relaxed, TargetRegions regions)
    {
        _ = (ExactPartition.Build(null), ExactPartition.Build(null, new()), ExactPartition.Build(default, default));
        _ = (RelaxedPartition.Build(null, 1), RelaxedPartition.Build(default, default, default, default, default));
        _ = (RelaxedPartition.Build(null, 1, default), RelaxedPartition.Build(null, 1, default, new()));
        _ = (TargetRegions.Build(null, 1), TargetRegions.Build(null, 1, new()), TargetRegions.Build(null, 1, default));
        _ = (ExactPartition.Open(null), RelaxedPartition.Open(null), TargetRegions.Open(null));
        _ = (ExactPartition.Open("", default), RelaxedPartition.Open("", default), TargetRegions.Open("", default));
        _ = (exact.Count(default), exact.Visible(default), regions.Count(new()), relaxed.Estimate(default));
        _ = (exact.CountAll([]), exact.CountAll(default, default), exact.VisibleAll(default, default, default));
        _ = (relaxed.EstimateAll([]), relaxed.EstimateAll(default, default), exact.Cells(), exact.Cells(default));
        _ = (VisibilityGraph.Build(null).Edges(), VisibilityGraph.Build(default, default).Edges(default));
        Point[] observers = [];
        _ = (observers.Select(exact.Count), observers.Select(regions.Visible), observers.Select(relaxed.Estimate));
        exact.Save(null);
    }

    public static void Files(string[] paths, Stream stream)
    {
        _ = (SceneFile.Read("", null), SceneFile.Read("", new() { Warning = Console.WriteLine }));
        _ = (SceneFile.Read(stream), SceneFile.Read(stream, default), SceneFile.Read(stream, new()));
        _ = (ObserverFile.Read("", null), ObserverFile.Read("", new()), ObserverFile.Read(stream, default));
        _ = (TargetFile.Read("", null, default), TargetFile.Read("", null, default, new()));
        _ = TargetFile.Read(stream, default, default, default);
        _ = (paths.Select(SceneFile.Read), paths.SelectMany(ObserverFile.Read));
        SceneFile.Write(null, null);
        SceneFile.Write(default, default, default);
    }

    /// <summary>PublicAPI.Shipped.txt does not say what a type derives from, or whether it is a struct.</summary>
    public static void Kinds(InputException input, IndexFileException index, MemoryLimitException memory)
    {
        IOException[] ofFiles = [input, index];
        Exception other = memory;
        CountingPartition?[] counting = [default(ExactPartition), default(TargetRegions)];
        Partition?[] partitions = [default(CountingPartition), default(RelaxedPartition)];
        _ = (Value<Point>(), Value<Segment>(), Value<Bounds>(), Value<View>(), Value<Hit>(), Value<Estimate>());

        static T Value<T>() where T : struct, IEquatable<T> => default;
    }
}
