namespace Viscount.Cli.Running;

/// <summary>Warns, once each, of answers that are exact for the input but probably not what was meant.</summary>
internal sealed class Cautions(Job job, Scene scene)
{
    /// <summary>An observer is far outside from this many of the scene's longer sides.</summary>
    private const double Far = 10;

    /// <summary>The share by which the local scale may be off across a scene.</summary>
    private const double ScaleTolerance = 0.01;

    private const string WebMercator = "EPSG:3857";

    /// <summary>The radius of Web Mercator's sphere, in metres.</summary>
    private const double Radius = 6_378_137;

    private bool _hasWarnedOfPlace = scene.Segments.IsEmpty;
    private bool _hasCheckedScale = scene.Units != Units.Degrees && scene.CoordinateSystem != WebMercator;

    public void Check(ObserverChunk chunk, bool hasBareRange)
    {
        if (!_hasCheckedScale && (scene.Units == Units.Degrees ? chunk.IsLimited : hasBareRange))
        {
            CheckScale();
        }

        var (box, side) = (scene.Bounds, Math.Max(scene.Bounds.Width, scene.Bounds.Height));
        var points = chunk.Points;
        for (int i = 0; i < points.Length && !_hasWarnedOfPlace; i++)
        {
            var (x, y) = points[i];
            double gap = Gap(box, x, y);
            if (gap > side && (gap > Far * side || Gap(box, y, x) <= 0))
            {
                _hasWarnedOfPlace = true;
                string advice = Gap(box, y, x) <= side
                    ? "its x and y look swapped (x is the longitude or easting)"
                    : "check for swapped x and y, or another coordinate system";
                job.Warn(
                    $"observer {job.Stats.Observers + i} at {x},{y} is far outside the scene, which spans "
                        + $"{box.MinX},{box.MinY} to {box.MaxX},{box.MaxY}; {advice}");
            }
        }
    }

    /// <summary>Called where distances or bearings are used.</summary>
    public void CheckScale()
    {
        if (_hasCheckedScale)
        {
            return;
        }

        _hasCheckedScale = true;
        var box = scene.Bounds;
        if (scene.Units != Units.Degrees)
        {
            if (1 / Math.Cosh((box.MinY + box.MaxY) / 2 / Radius) is < 1 - ScaleTolerance and double metres)
            {
                job.Warn(
                    $"distances are in the units of Web Mercator, which here are about {metres:0.00} m; for metres, "
                        + "project the scene to a local system");
            }

            return;
        }

        // A degree of longitude shrinks by tan(latitude) for each radian north, and north turns by sin(latitude) for
        // each radian east.
        double latitude = double.DegreesToRadians(Math.Min(Math.Max(Math.Abs(box.MinY), Math.Abs(box.MaxY)), 89.999));
        if (double.DegreesToRadians(Math.Max(box.Height * Math.Tan(latitude), box.Width * Math.Sin(latitude)))
            > ScaleTolerance)
        {
            job.Warn(
                $"the scene spans {box.Width:0.###} by {box.Height:0.###} degrees, too wide for one local scale, so "
                    + "long distances and bearings may be off by over 1%; project it to metres");
        }
    }

    /// <summary>How far a point is outside a box along either axis; not above 0 inside.</summary>
    private static double Gap(Bounds box, double x, double y) =>
        double.MaxNative(double.MaxNative(box.MinX - x, x - box.MaxX), double.MaxNative(box.MinY - y, y - box.MaxY));
}
