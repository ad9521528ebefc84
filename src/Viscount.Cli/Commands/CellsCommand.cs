using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO.Writing;
using Viscount.Storage;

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
        var output = new TextOutput(job.OpenOutput());
        var index = job.LoadIndex(input);
        var partition = job.LoadPartition(PartitionKind.All)
            ?? throw index.Error(
                $"a {index.Kind.Name} index has no cells; build a vsp, relaxed or regions index from it with "
                    + "viscount index");
        var table = new GeoJsonTable(
            output,
            partition switch
            {
                RelaxedPartition => ["low", "high"],
                TargetRegions => ["segment", "piece", "count"],
                _ => ["count"],
            },
            partition.Scene);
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

            table.EndRow(cell.Rings);
        }

        table.Finish();
        job.Stats.Bytes = partition.Bytes;
    }
}
