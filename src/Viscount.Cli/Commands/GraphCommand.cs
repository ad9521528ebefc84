using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;
using Viscount.IO.Writing;

namespace Viscount.Cli.Commands;

internal sealed class GraphCommand : ToolCommand
{
    private readonly SceneFlags _scene;

    public GraphCommand()
        : base(
            "graph",
            "List each pair of endpoints that see each other, as x1,y1,x2,y2",
            [".csv", ".geojson", ".json", ".wkt"])
    {
        _scene = new(this);
        AddCommonOptions();
    }

    public override string[] Examples =>
        ["viscount graph walls.csv", "viscount graph town.geojson -o sightlines.geojson"];

    protected override void Run(Job job)
    {
        var input = _scene.Open(job);
        var output = new TextOutput(job.OpenOutput());
        var scene = job.LoadScene(input);
        var graph = Build(job, scene);
        var table = job.Format == FileFormat.Wkt
            ? null
            : Table.Create(output, job.Format, scene, ["x1", "y1", "x2", "y2"]);
        foreach (var edge in job.Stats.Answering(
            graph.Edges(new() { Threads = job.Threads, Progress = new Meter(job, graph.VertexCount) })))
        {
            job.BeforeWriting();
            Write(edge, table, output);
        }

        job.BeforeWriting();
        table?.Finish();
        output.Flush();
    }

    private static VisibilityGraph Build(Job job, Scene scene)
    {
        job.Progress.Show("Preparing the scene");
        long start = Stopwatch.GetTimestamp();
        var graph = VisibilityGraph.Build(scene, job.MemoryLimit);
        (job.Stats.Build, job.Stats.Bytes, job.Stats.Observers) =
            (Stopwatch.GetElapsedTime(start), graph.Bytes, graph.VertexCount);
        return graph;
    }

    /// <summary>Writes a row, or a line of WKT where there is no table.</summary>
    private static void Write(in Segment edge, Table? table, TextOutput output)
    {
        if (table is null)
        {
            output.Write("LINESTRING "u8);
            LineSyntax.Wkt.Write(output, new ReadOnlySpan<Segment>(in edge));
            output.Write('\n');
            return;
        }

        table.Cell(edge.A.X);
        table.Cell(edge.A.Y);
        table.Cell(edge.B.X);
        table.Cell(edge.B.Y);
        table.EndRow(new ReadOnlySpan<Segment>(in edge));
    }

    private sealed class Meter(Job job, int total) : IProgress<int>
    {
        public void Report(int value) =>
            job.Progress.Show($"Looked from {value:N0} of {total:N0} endpoints", (double)value / total);
    }
}
