// Uses bindings/Viscount.cs as a game would, under Mono, on samples/room.csv. It prints nothing unless a check fails.
using System;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;
using Viscount.Interop;

internal static class BindingsTest
{
    private static readonly Point Guard = new Point(2, 3);
    private static readonly View Cone = new View(double.PositiveInfinity, 90, 30);
    private static readonly Segment[] Crate = { new Segment(3, 2.5, 3, 3.5) };
    private static readonly Point[] Observers = { Guard, new Point(7.5, 3) }, Corners = new Point[64];
    private static readonly View[] Views = { View.All, Cone };
    private static readonly int[] Targets = new int[10];

    private static void Main()
    {
        using (var scene = new Scene("samples/room.csv", "from=csv", "units=planar"))
        using (var visibility = new Visibility(scene))
        {
            visibility.Prepare();
            QueriesMatchTheSketch(visibility);
            ObjectsAndHeightsArePassed(scene.GetSegments());
            FramesFollowChangesAndAllocateNothing(visibility);
            AnIndexAnswersAfterBeingSaved(visibility);
            FaultsAreExceptions(scene, visibility);
            BothCollectorsRunWhileThreadsAsk(scene);
        }
    }

    private static void QueriesMatchTheSketch(Source source)
    {
        Check(source.TargetCount == 9 && source.Count(Guard) == 4 && source.Count(Guard, Cone) == 1);
        Check(source.Visible(Guard, Targets) == 4 && Targets.Take(4).SequenceEqual(new[] { 0, 2, 3, 4 }));
        Check(source.Visible(Guard, new int[1]) == 4 && source.Sees(Guard, 4) && !source.Sees(Guard, 8));
        var isovist = source.Isovist(Guard, Corners);
        Check(Math.Abs(isovist.Area - 25) < 1e-9 && isovist.CornerCount == 6 && Corners.Contains(new Point(4, 5)));
        Check(Math.Abs(source.Estimate(Guard).Ratio - (4 / 9.0)) < 1e-9);
        source.CountAll(Observers, Targets, Views, threads: 0);
        Check(Targets[0] == 4 && Targets[1] == 1);
    }

    private static void ObjectsAndHeightsArePassed(Segment[] walls)
    {
        var scene = new Scene(walls, new[] { 0, 0, 0, 0, 1, 2, 2, 2, 2 }, new double[] { 9, 9, 9, 9, 1, 1, 1, 1, 1 });
        var objects = new Visibility(scene, CountBy.Objects);
        Check(objects.Count(Guard) == 3 && objects.Count(Guard, new View(99, eye: 0.5)) == 2);
        Check(new Visibility(scene, targets: new int[0]).Count(Guard) == 0);
    }

    private static void FramesFollowChangesAndAllocateNothing(Visibility visibility)
    {
        using (var guards = new PointVisibility(visibility))
        {
            guards.SetPoints(new[] { new Point(1, 1), new Point(5, 3), new Point(3, 3) }, 2);
            Check(guards.TargetCount == 2 && guards.Count(new Point(2, 3)) == 1);
        }

        using (var live = new LiveScene(visibility))
        {
            long before = 0;
            for (int frame = 0; frame < 2000; frame++)
            {
                before = frame == 10 ? GC.GetAllocatedBytesForCurrentThread() : before;
                bool open = frame % 2 == 1;
                live.SetObjectBlocking(1, Blocking.None);
                live.SetBlocking(4, open ? Blocking.None : Blocking.Both);
                live.SetMovers(Crate, open ? 0 : 1);
                Check(live.Visible(Guard, Targets) == 5 && Targets[4] == (open ? 8 : 9));
                Check(live.FirstHit(Guard, new Point(1, 0)).At.X == (open ? 6 : 3));
                Check(live.HasLineOfSight(Guard, new Point(5, 3)) == open);
                Check(live.Isovist(Guard, Corners, Cone).TargetCount == live.Count(Guard, Cone));
                live.CountAll(Observers, Targets, Views);
            }

            Check(GC.GetAllocatedBytesForCurrentThread() == before && before > 0);
        }
    }

    private static void AnIndexAnswersAfterBeingSaved(Visibility visibility)
    {
        using (var built = new SceneIndex(visibility, "kind=lookup"))
        {
            built.Save("salle-\u00e9.vcx");
        }

        using (var opened = new SceneIndex("salle-\u00e9.vcx"))
        {
            QueriesMatchTheSketch(opened);
        }
    }

    private static void FaultsAreExceptions(Scene scene, Visibility visibility)
    {
        Fails(Status.NoFile, "\u00e9.csv", () => new Scene("\u00e9.csv"));
        Fails(Status.BadArgument, "finite", () => visibility.Count(new Point(double.NaN, 0)));
        var disposed = new Visibility(scene);
        disposed.Dispose();
        Fails(Status.BadHandle, "handle", () => disposed.Count(Guard));

        // Mono makes this exception from a signal, which the library's runtime sees first and must pass on.
        try
        {
            Check(Nothing().Length < 0);
        }
        catch (NullReferenceException)
        {
        }
    }

    // Each runtime stops threads by a signal of its own.
    private static void BothCollectorsRunWhileThreadsAsk(Scene scene) => Parallel.For(0, 200, i =>
    {
        var counts = new int[20000];
        var observers = Enumerable.Repeat(Guard, counts.Length).ToArray();
        new Visibility(scene).CountAll(observers, counts, Enumerable.Repeat(Cone, counts.Length).ToArray(), 2);
        Check(counts.All(count => count == 1));
    });

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int[] Nothing() => null;

    private static void Fails(Status status, string words, Action call, [CallerLineNumber] int line = 0)
    {
        try
        {
            call();
            Check(false, line);
        }
        catch (ViscountException e)
        {
            Check(e.Status == status && e.Message.Contains(words), line);
        }
    }

    private static void Check(bool holds, [CallerLineNumber] int line = 0)
    {
        if (!holds)
        {
            throw new InvalidOperationException("The check on line " + line + " failed.");
        }
    }
}
