using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class CellsCommand : ToolCommand
{
    private readonly Argument<string> _index =
        new("INDEX") { Description = "A vsp, relaxed or regions index, or - for standard input" };
    private readonly Option<string> _bounds = Values.Option(
        "--bounds", "X0,Y0,X1,Y1", "Cut the cells off at this rectangle [default: the scene's, with a margin]");

    public CellsCommand()
        : base("cells", "Write the cells of a partition, with their counts, as GeoJSON polygons", [".geojson", ".json"])
    {
        Add(_index);
        Add(_bounds);
        AddCommonOptions();
    }

    public override string[] Examples =>
        ["viscount cells room.vcx -o cells.geojson", "viscount cells level.vcx --bounds -10,0,40,25"];

    protected override void Run(Job job)
    {
        var bounds = job.Call.Rectangle(_bounds);
        var input = job.Open(job.Call.GetRequiredValue(_index));
        var stream = input.Stream;
        input = InputFile.IsIndex(ref stream, input.Options)
            ? input with { Stream = stream }
            : throw new LimitException($"{input.Name}: this is not a Viscount index; make one with viscount index");
        var output = job.OpenOutput();
        job.LoadScene(input);
        var visibility = job.Open(new VisibilityOptions(), "vsp", "relaxed", "regions");
        job.Ask(Traits.Cells, Name);
        job.Ask(visibility.Traits);
        var partition = visibility.Partition!;
        string[] columns = partition switch
        {
            RelaxedPartition => ["low", "high"],
            TargetRegions => ["segment", "piece", "count"],
            _ => ["count"],
        };
        var table = TableWriter.Create(output, FileFormat.GeoJson, partition.Scene, columns);
        job.Progress.Show("Tracing the cells");
        foreach (var cell in job.Stats.Answering(partition.Cells(bounds)))
        {
            job.BeforeWriting();
            if (cell is { Segment: { } segment, Piece: { } piece })
            {
                table.Cell(segment);
                table.Cell(piece);
            }

            table.Cell(cell.Low);
            if (partition is RelaxedPartition)
            {
                table.Cell(cell.High);
            }

            table.EndRowWithPolygons([cell.Rings]);
        }

        table.Finish();
        job.Stats.Bytes = partition.Bytes;
    }
}
