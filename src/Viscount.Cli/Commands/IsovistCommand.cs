using Viscount.Cli.Isovists;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class IsovistCommand()
    : QueryCommand(
        "isovist",
        "Draw the region that each observer sees, as GeoJSON with count, area and perimeter",
        drawsRegions: true)
{
    public override string[] Examples =>
    [
        "viscount isovist floor.wkt --at 12,1 -o view.geojson",
        "viscount isovist town.geojson --observers stops.csv --range 100 --by object",
        "viscount isovist walls.csv --at 0,0 --bearing 90 --fov 60",
    ];

    /// <summary>
    /// How many isovists fit 256 MB, even if each has two corners for every segment and a full circle.
    /// </summary>
    public static int ChunkSize(Job job, Scene scene) =>
        Math.Max((1 << 28) / 48 / (scene.Segments.Length + 720), job.Cores);

    protected override (string What, string Remedy)? FlatOnly(Job job) =>
        (Name, "use visible or render for the walls that are seen, or sky for the skyline");

    protected override void Answer(Job job, Counter counter, Batches batches, Stream output)
    {
        (Isovist View, IReadOnlyList<Point>[][] Parts)[] Draw(ObserverChunk chunk, BatchOptions options)
        {
            var views = counter.IsovistAll(chunk, options);
            var drawn = new (Isovist, IReadOnlyList<Point>[][])[views.Length];
            Parallel.For(
                0,
                views.Length,
                new() { MaxDegreeOfParallelism = job.Cores },
                i => drawn[i] = (views[i], ValidPolygons.Of(views[i].Outline, chunk.Points[i])));
            return drawn;
        }

        batches.Cautions.CheckScale();
        var table =
            TableWriter.Create(output, FileFormat.GeoJson, counter.Scene, batches.Columns(IsovistTable.Columns));
        long cut = 0;
        batches.Run(ChunkSize(job, counter.Scene), table, Draw, (number, observer, drawn) =>
        {
            IsovistTable.AddRow(table, number, observer, drawn.View, drawn.Parts);
            cut += drawn.View.IsCut ? 1 : 0;
        });

        if (cut > 0)
        {
            job.Note(
                $"{cut} of {job.Stats.Observers} views {(cut == 1 ? "is" : "are")} cut at the range, or where there is "
                    + $"none at the bounds of the scene and the observer; see the property \"cut\"");
        }
    }
}
