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
        job.Ask(Traits.Sky, Name);
        var feed = _observers.Open(job, _limits.Parse(job));
        var (input, output) = (_scene.Open(job), job.OpenOutput());
        job.LoadScene(input);
        var (visibility, batches) = (job.Open(new VisibilityOptions()), new Batches(job, feed));


        var table = batches.NewTable(output, "x", "y", "svf", "open_sky");
        batches.Run(Batches.LargestChunk, table, visibility.SkyAll, (_, observer, sky) =>
        {
            table.Cell(observer.X);
            table.Cell(observer.Y);
            table.Cell(sky.SkyViewFactor);
            table.Cell(sky.OpenSky);
            table.EndRow(observer);
        });
    }
}
