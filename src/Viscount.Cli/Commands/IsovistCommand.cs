using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class IsovistCommand : QueryCommand
{
    private readonly Option<bool> _measures;

    public IsovistCommand()
        : this(new("--measures")
        {
            Description = $"Add the measures of its shape: {string.Join(", ", IsovistTable.ShapeColumns)}",
            Arity = ArgumentArity.Zero,
        })
    {
    }

    private IsovistCommand(Option<bool> measures)
        : base(
            "isovist",
            "Draw the region that each observer sees, as GeoJSON with count, area and perimeter",
            drawsRegions: true,
            measures) => _measures = measures;

    public override string[] Examples =>
    [
        "viscount isovist floor.wkt --at 12,1 -o view.geojson",
        "viscount isovist town.geojson --observers stops.csv --range 100 --by object",
        "viscount isovist walls.csv --at 0,0 --bearing 90 --fov 60",
        "viscount isovist floor.wkt --observers walk.wkt --step 1 --measures -o along.csv",
    ];

    /// <summary>
    /// How many isovists fit 256 MB, even if each has two corners for every segment and a full circle.
    /// </summary>
    public static int ChunkSize(Job job, Scene scene) =>
        Math.Max((1 << 28) / 48 / (scene.Segments.Length + 720), job.Cores);

    protected override void Ask(Job job) => job.Ask(Traits.Isovist, Name);

    protected override void Answer(Job job, Visibility visibility, Batches batches, Stream output)
    {
        var (withShape, format) =
            (job.Call.GetValue(_measures), Path.HasExtension(job.OutputPath) ? job.Format : FileFormat.GeoJson);
        Isovist[] Draw(
            ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, BatchOptions options, CancellationToken stop)
        {
            // Polygons are repaired when first asked for, which is best done on all cores.
            var drawn = visibility.IsovistAll(observers, views, options, stop);
            Parallel.For(0, format == FileFormat.Csv
                ? 0
                : drawn.Length, new() { MaxDegreeOfParallelism = job.Cores }, i => _ = drawn[i].Polygons);
            return drawn;
        }

        var table =
            TableWriter.Create(output, format, visibility.Scene,
                batches.Columns([.. IsovistTable.Columns, .. withShape ? IsovistTable.ShapeColumns : []]));
        long cut = 0;
        batches.Run(ChunkSize(job, visibility.Scene), table, Draw, (number, _, drawn) =>
        {
            IsovistTable.AddRow(table, number, drawn, withShape);
            cut += drawn.IsCut ? 1 : 0;
        });

        if (cut > 0)
        {
            job.Note(
                $"{cut} of {job.Stats.Observers} views {(cut == 1 ? "is" : "are")} cut at the range, or where there is "
                    + $"none at the bounds of the scene and the observer; see the property \"cut\"");
        }
    }
}
