using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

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
        _scene = new(this, HeightUse.None);
        AddCommonOptions();
    }

    public override string[] Examples =>
        ["viscount graph walls.csv", "viscount graph town.geojson -o sightlines.geojson"];

    protected override void Run(Job job)
    {
        job.Ask(Traits.Graph, Name);
        var input = _scene.Open(job);
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        var visibility = job.Open(new VisibilityOptions());
        job.Progress.Show("Preparing the scene");
        var graph = job.Answer(() => visibility.Graph());
        job.Stats.Observers = graph.VertexCount;
        var table = TableWriter.Create(output, job.Format, scene, ["x1", "y1", "x2", "y2"]);
        int total = graph.VertexCount;
        var progress = new Reporter<int>(
            done => job.Progress.Show($"Looked from {done:N0} of {total:N0} endpoints", (double)done / total));
        foreach (var edge in job.Stats.Answering(graph.Edges(new() { Threads = job.Threads, Progress = progress })))
        {
            job.BeforeWriting();
            Write(edge, table);
        }

        job.BeforeWriting();
        table.Finish();
    }

    private static void Write(in Segment edge, TableWriter table)
    {
        table.Cell(edge.A.X);
        table.Cell(edge.A.Y);
        table.Cell(edge.B.X);
        table.Cell(edge.B.Y);
        table.EndRow(new ReadOnlySpan<Segment>(in edge));
    }
}
