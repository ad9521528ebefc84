namespace Viscount.Bench.Suites;

/// <summary>On aurora: what switching walls and adding movers cost, and what they add to a query.</summary>
internal static class LiveSuite
{
    private const int Doors = 300;
    private const int Movers = 100;
    private const int Frames = 1000;
    private const double DoorsTarget = 1.2;
    private const double MoversTarget = 3;

    public static void Run(Benchmark benchmark)
    {
        var aurora = Catalogue.Aurora();
        if (!benchmark.Takes(aurora))
        {
            return;
        }

        var (scene, observers, random) = (aurora.Scene, aurora.Observers, new Random(1));
        var shared = new Visibility(scene, new() { Engine = Engine.Expansion });
        var table = new Table(
            "Live scenes",
            "Means of warm calls on aurora, on one thread. A mover is as long as the median wall. Near ones start "
                + "within ten such lengths of the observer, along each axis.",
            "call", "µs", "times a plain count", "target", "verdict");
        double plain = Latency.Measure(observers, at => shared.Count(at)).Mean;
        table.Add("a plain count", plain, null, null, null);
        void Add(string call, double time, double? target) => table.Add(
            target is null
                ? [call, time, time / plain, null, null]
                : [call, time, .. Target.AtMost(time / plain, target.Value)]);

        var live = new LiveScene(shared);
        int[] doors = [.. Enumerable.Range(0, scene.Segments.Length)];
        random.Shuffle(doors);
        doors = doors[..Doors];
        Add("a switch", Latency.Measure(observers, _ => Switch(live, doors, Blocking.None)).Mean / Doors, 1);
        Add($"a count with {Doors} switched walls", Latency.Measure(observers, at => live.Count(at)).Mean, DoorsTarget);
        Switch(live, doors, Blocking.Both);

        double length = scene.Segments.ToArray().Select(s => double.Hypot(s.B.X - s.A.X, s.B.Y - s.A.Y)).Order()
            .ElementAt(scene.Segments.Length / 2);
        var movers = new Segment[Movers];
        void Place(Func<Point> start)
        {
            for (int i = 0; i < Movers; i++)
            {
                var (from, (sin, cos)) = (start(), Math.SinCos(random.NextDouble() * Math.Tau));
                movers[i] = new(from, new(from.X + (length * cos), from.Y + (length * sin)));
            }

            live.SetMovers(movers);
        }

        double Near(double at) => at + (length * double.Lerp(-10, 10, random.NextDouble()));
        Place(() => new(
            double.Lerp(scene.Bounds.MinX, scene.Bounds.MaxX, random.NextDouble()),
            double.Lerp(scene.Bounds.MinY, scene.Bounds.MaxY, random.NextDouble())));
        Add(
            $"a count with {Movers} movers spread over the map",
            Latency.Measure(observers, at => live.Count(at)).Mean,
            MoversTarget);
        var near = Latency.Measure(observers, at => live.Count(at), at => Place(() => new(Near(at.X), Near(at.Y))));
        Add($"a count with {Movers} movers near the observer", near.Mean, null);
        table.Print();

        var frames = new Table(
            "A live frame",
            "A switch, new movers, a list of what is seen and an isovist, once the buffers have grown.",
            "figure", "value", "target", "verdict");
        frames.Add(["bytes allocated", .. Target.AtMost(BytesAFrame(live, observers, doors, movers), 0)]);
        frames.Print();
    }

    private static int Switch(LiveScene live, int[] doors, Blocking blocking)
    {
        foreach (int door in doors)
        {
            live.SetBlocking(door, blocking);
        }

        return doors.Length;
    }

    /// <summary>Plays the same frames twice, and counts the second time.</summary>
    private static double BytesAFrame(LiveScene live, Point[] observers, int[] doors, Segment[] movers)
    {
        var (seen, isovist, before) = (new int[live.TargetCount], new IsovistBuffer(), 0L);
        for (int pass = 0; pass < 2; pass++)
        {
            Switch(live, doors, Blocking.Both);
            before = GC.GetAllocatedBytesForCurrentThread();
            for (int frame = 0; frame < Frames; frame++)
            {
                live.SetBlocking(doors[frame % Doors], Blocking.None);
                live.SetMovers(movers);
                live.VisibleInto(observers[frame], seen);
                live.IsovistInto(observers[frame], isovist);
            }
        }

        return (double)(GC.GetAllocatedBytesForCurrentThread() - before) / Frames;
    }
}
