using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>--points, --floor and --point-height: points as the targets.</summary>
internal sealed class PointFlags
{
    private readonly Option<string> _points = Values.Option(
        "--points", "FILE", "Make these points the targets; a column height gives their heights");
    private readonly Option<string> _floor =
        Values.Option("--floor", "D", "Make the centres of a grid's cells of this side the targets");
    private readonly Option<string> _height = NewHeight();
    private readonly GridFlags _grid;
    private readonly MaskFlag _mask;
    private readonly bool _ownsArea;

    /// <summary>The floor takes its area from the options of the command's grid, if it has one.</summary>
    public PointFlags(Command command, (GridFlags Grid, MaskFlag Mask)? area = null)
    {
        Array.ForEach([_points, _floor, _height], command.Add);
        ((_grid, _mask), _ownsArea) = (area ?? (new(command, cellsAre: ""), new(command)), area is null);
    }

    public static Option<string> NewHeight() =>
        Values.Option("--point-height", "H",
            "The height above the ground of the points that are looked at [default: 0]");

    /// <summary>Checks a height at once, and gives it in the scene's unit once there is a scene.</summary>
    public static Func<double?> ParseHeight(Job job, Option<string> option)
    {
        var height = job.Call.Height(option, mayBeEndless: false);
        job.Ask(height is null ? Traits.None : Traits.Eye, height is null ? null : option.Name);
        return () => job.AsHeight(height, option.Name);
    }

    public bool HasFloor(Job job) => job.Call.GetValue(_floor) is not null;

    /// <summary>
    /// Checks the flags at once. What it returns makes any points the targets of the job's visibility.
    /// </summary>
    public Func<Visibility> Open(Job job, Limits limits, ViewFlags view)
    {
        string? given = job.Call.FirstGiven([_points, _floor]);
        RequireSense(job, given, view);
        job.Ask(given is null ? Traits.None : Traits.Points, given);
        var heightOf = ParseHeight(job, _height);
        Func<TargetPoints>? pointsOf = null;
        if (job.Call.GetValue(_points) is { } path)
        {
            var input = job.Open(path);
            job.Reach.Add(scene => input.Stream.CanSeek ? ReadAhead(input, scene) : null);
            pointsOf = () =>
            {
                var points = PointFile.Read(input.Stream, job.Scene!, input.Options, heightOf());
                job.Cautions.CheckPlaces(points.Places, i => $"point {i}");
                return points;
            };
        }
        else if (given is not null)
        {
            var (gridOf, maskOf) = (_grid.Parse(job, isPicture: false, limits, _floor), _mask.Parse(job));
            pointsOf = () =>
            {
                var grid = MaskFlag.Held(gridOf(job.Scene!), "points", _floor.Name);
                return TargetPoints.OfFloor(job.Scene!, grid, maskOf(grid), heightOf());
            };
        }

        return () =>
        {
            if (pointsOf?.Invoke() is { } points)
            {
                job.NoteUnused(given!);
                job.Visibility = job.Visibility!.WithPoints(points);
                if (points.Places.IsEmpty)
                {
                    job.Warn($"{given} gives no points, so nothing can be seen; check it, and any --mask");
                }
            }

            return job.Visibility!;
        };
    }

    private static IEnumerable<(Point, double?)> ReadAhead(Input input, Scene scene)
    {
        long start = input.Stream.Position;
        foreach (var point in ObserverFile.Read(input.Stream, input.Options with { Scene = scene, Warning = null }))
        {
            yield return (point, 0);
        }

        input.Stream.Position = start;
    }

    private void RequireSense(Job job, string? given, ViewFlags view)
    {
        if (given is not null
            && job.Call.FirstGiven(given == _points.Name ? [_floor, .. view.OfWalls] : view.OfWalls) is { } other)
        {
            throw new UsageException($"{given} and {other} both say what the targets are; use one of them");
        }

        if (given is null && job.Call.FirstGiven([_height]) is { } height)
        {
            throw new UsageException($"{height} is for points as targets; add {_points.Name} FILE or {_floor.Name} D");
        }

        if (_ownsArea && !HasFloor(job) && job.Call.FirstGiven([.. _grid.OfArea, .. _mask.All]) is { } area)
        {
            throw new UsageException($"{area} is for a floor; add {_floor.Name} D, or leave it out");
        }
    }
}
