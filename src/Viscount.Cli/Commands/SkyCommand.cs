using Viscount.Cli.Options;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class SkyCommand : ToolCommand
{
    private readonly ObserverFlags _observers;
    private readonly LimitFlags _limits;
    private readonly SceneFlags _scene;

    public SkyCommand()
        : base(
            "sky",
            "Measure how much sky each observer sees among walls with heights, as x,y,svf,open_sky",
            [".csv", ".geojson", ".json"])
    {
        (_observers, _limits, _scene) = (new(this), new(this, offersCone: false), new(this));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount sky district.geojson --heights height --at 5.11136,48.6004",
        "viscount sky city.gpkg --heights height --observers sensors.csv --eye 3m --range 200m -o sky.geojson",
    ];

    protected override void Run(Job job)
    {
        var limits = _limits.Parse(job, Engine.Auto);
        ViewChecks.RequireNoCone(limits.AsWritten);
        var feed = _observers.Open(job, limits);
        var (input, output) = (_scene.Open(job), job.OpenOutput());
        var scene = job.LoadScene(input);
        ViewChecks.RequireHeights(scene, Name);
        var engine = new Visibility(scene, new() { MemoryLimit = job.MemoryLimit });
        var batches = new Batches(job, scene, feed, () => (engine.BuildTime, engine.Bytes));
        batches.Cautions.CheckSkyScale();

        SkyView[] Measure(ObserverChunk chunk, BatchOptions options)
        {
            foreach (var view in chunk.Views)
            {
                if (view.Fov < 360)
                {
                    throw new UsageException(
                        "the sky is measured all round, so it takes no cone; remove the fov and bearing columns of "
                            + feed.Name);
                }
            }

            return engine.SkyAll(chunk.Points, chunk.Views, options);
        }

        var table = batches.NewTable(output, "x", "y", "svf", "open_sky");
        batches.Run(Batches.LargestChunk, table, Measure, (_, observer, sky) =>
        {
            table.Cell(observer.X);
            table.Cell(observer.Y);
            table.Cell(sky.SkyViewFactor);
            table.Cell(sky.OpenSky);
            table.EndRow(observer);
        });
    }
}
