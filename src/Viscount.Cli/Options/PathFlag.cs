using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>--path: a file of routes, and what is seen along them.</summary>
internal sealed class PathFlag
{
    public PathFlag(Command command) => command.Add(Option);

    public Option<string> Option { get; } = Values.Option(
        "--path", "FILE", "The routes: lines in any scene format, GPX, or points in order; - for standard input");

    public static Route[] Trace(Job job, Input file, Visibility visibility)
    {
        var paths = Read(job, file, visibility.Scene);
        long total = paths.Sum(path => (long)path.Length);
        var progress = new Reporter<int>(
            done => job.Progress.Show($"Passed {done:N0} of {total:N0} points", (double)done / total));
        job.Progress.Show("Preparing the scene");
        job.Stats.Observers = total;
        return job.Answer(() => visibility.RouteAll(paths, new() { Threads = job.Threads, Progress = progress }));
    }

    public bool IsGiven(Job job) => job.Call.GetValue(Option) is not null;

    public Input Open(Job job, PlaceFlags places) => places.AddTo(
        job.Open(job.Call.GetValue(Option) ?? throw new UsageException("there is no route; add --path FILE")), job);

    private static Point[][] Read(Job job, Input file, Scene scene)
    {
        job.Progress.Show("Reading the routes");
        var paths = RouteFile.Read(file.Stream, file.Options with { Scene = scene });
        for (int i = 0; i < paths.Length; i++)
        {
            job.Cautions.CheckPlaces(paths[i], _ => $"the point of route {i}");
        }

        int still = paths.Count(path => Array.TrueForAll(path, point => point == path[0]));
        if (paths.Length == 0)
        {
            job.Note($"{file.Name}: there are no routes in it, so nothing is answered");
        }
        else if (still > 0)
        {
            job.Note($"{file.Name}: a route that never moves has no legs ({still:N0} of {paths.Length:N0})");
        }

        return paths;
    }
}
