using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class ExposureCommand() : QueryCommand(
    "exposure",
    "Count the observers who see each target, as segment,object,observers,share or object,observers,share",
    writesLayers: true)
{
    public override string[] Examples =>
    [
        "viscount exposure walls.csv --observers visitors.csv",
        "viscount exposure town.geojson --observers stops.csv --by object --range 200m -o exposure.gpkg",
    ];

    protected override void Answer(Job job, Visibility visibility, Batches batches, Stream output)
    {
        if (job.Format == FileFormat.GeoPackage && !ExposureFile.GeoPackageKeepsCoordinateSystem(visibility.Scene))
        {
            job.Warn(
                "the GeoPackage has only the code of the scene's coordinate system, which GDAL does not look up; "
                    + "write .geojson, or assign the system in your GIS");
        }

        var exposure = batches.Expose();
        job.Progress.Show("Writing");
        job.BeforeWriting();
        ExposureFile.Write(exposure, output, job.Format, job.SceneInput!.Options.Features);
    }
}
