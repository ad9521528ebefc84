namespace Viscount.Cli.Running;

/// <summary>Warns, once each, of answers that are exact for the input but probably not what was meant.</summary>
internal sealed class Cautions(Job job, Scene scene)
{
    /// <summary>An observer is far outside from this many of the scene's longer sides.</summary>
    private const double Far = 10;

    /// <summary>The share by which the local scale may be off across a scene.</summary>
    private const double ScaleTolerance = 0.01;

    /// <summary>The most degrees across a scene that is suspected of being in longitude and latitude.</summary>
    private const double FewDegrees = 10;

    private bool _hasWarnedOfPlace = scene.Segments.IsEmpty;
    private bool _hasCheckedScale = scene.Segments.IsEmpty;
    private bool _isStretchUneven =
        scene.MetresPerUnitAt(new(0, scene.Bounds.MinY)) / scene.MetresPerUnitAt(new(0, scene.Bounds.MaxY))
            is < 1 - (2 * ScaleTolerance) or > 1 + (2 * ScaleTolerance);
    private bool _mayBeDegrees = scene is { MetresPerUnit: null, Segments.IsEmpty: false } && !AreUnitsGiven(job)
        && scene.Bounds is { MinX: >= -180, MaxX: <= 360, MinY: >= -90, MaxY: <= 90 }
        and { Width: <= FewDegrees, Height: <= FewDegrees };

    private int _chunksToTryIndoors = 4;

    private double Side => Math.Max(scene.Bounds.Width, scene.Bounds.Height);

    private Point Middle =>
        new((scene.Bounds.MinX + scene.Bounds.MaxX) / 2, (scene.Bounds.MinY + scene.Bounds.MaxY) / 2);

    public void Check(ObserverChunk chunk, bool hasBareRange)
    {
        if (_mayBeDegrees && hasBareRange)
        {
            foreach (var view in chunk.Views)
            {
                CheckRange(view);
            }
        }

        if (!_hasCheckedScale && (scene.Units == Units.Degrees ? chunk.IsLimited : hasBareRange))
        {
            CheckScale();
        }

        if (_isStretchUneven && !hasBareRange)
        {
            foreach (var view in chunk.Views)
            {
                CheckConverted(view);
            }
        }

        CheckPlaces(chunk.Points, i => $"observer {job.Stats.Observers + i}");
        CheckIndoors(chunk.Points);
    }

    /// <summary>Warns of a point that is far from the scene. A function names it by its position.</summary>
    public void CheckPlaces(ReadOnlySpan<Point> points, Func<int, string> name)
    {
        var (box, side) = (scene.Bounds, Side);
        for (int i = 0; i < points.Length && !_hasWarnedOfPlace; i++)
        {
            var (x, y) = points[i];
            double gap = Gap(box, x, y);
            if (gap > side && (gap > Far * side || Gap(box, y, x) <= 0))
            {
                _hasWarnedOfPlace = true;
                string advice = Gap(box, y, x) <= side
                    ? "its x and y look swapped (x is the longitude or easting)"
                    : scene is { Units: Units.Planar, CoordinateSystem: not null } && Math.Abs(x) <= 180
                        && Math.Abs(y) <= 90
                        ? "if it is in longitude and latitude, add --observers-crs EPSG:4326"
                    : "check for swapped x and y, or another coordinate system";
                job.Warn(
                    $"{name(i)} at {x},{y} is far outside the scene, which spans "
                        + $"{box.MinX},{box.MinY} to {box.MaxX},{box.MaxY}; {advice}");
            }
        }
    }

    /// <summary>Warns of a range that dwarfs a scene which may be in degrees without saying so.</summary>
    public void CheckRange(View view)
    {
        if (_mayBeDegrees && view.Range is { } range && double.IsFinite(range) && range >= Far * Side)
        {
            WarnOfDegrees($"a range of {range} dwarfs the scene, which is {Side:G3} across");
        }
    }

    /// <summary>Warns of a range with a unit on a Mercator whose scale changes much from south to north.</summary>
    public void CheckConverted(View view)
    {
        if (_isStretchUneven && view.Range is not null)
        {
            _isStretchUneven = false;
            job.Warn(
                "ranges are converted at the middle of the scene, and a Mercator's scale is off by over 1% at its "
                    + "edges; project the scene to a local system");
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
        if (scene.Units == Units.Degrees)
        {
            CheckWidth();
        }
        else if (scene.MetresPerUnitAt(Middle) is { } metres
            && Math.Abs((metres / scene.MetresPerUnit!.Value) - 1) > ScaleTolerance)
        {
            job.Warn(
                "bare distances and those in the output are in the units of a Mercator projection, which here are "
                    + $"about {metres:0.00} m; give lengths with a unit, as in 30m, or project the scene to a local "
                    + "system");
        }
        else if (_mayBeDegrees && Side < 1 && double.Hypot(Middle.X, Middle.Y) > Math.Max(1, Far * Side))
        {
            WarnOfDegrees($"the scene is only {Side:G3} across, yet far from 0,0");
        }
    }

    /// <summary>Called where heights are set against distances. That allows for a Mercator's scale.</summary>
    public void CheckSkyScale()
    {
        if (scene.Units == Units.Degrees || _mayBeDegrees)
        {
            CheckScale();
        }
    }

    /// <summary>
    /// Notes that observers stand inside buildings, as addresses and centroids often do. It tries a sample of each of
    /// the first few chunks.
    /// </summary>
    private void CheckIndoors(ReadOnlySpan<Point> observers)
    {
        if (_chunksToTryIndoors-- <= 0)
        {
            return;
        }

        var (tried, all) = (new Point[Math.Min(observers.Length, 1000)], (long)observers.Length);
        for (int i = 0; i < tried.Length; i++)
        {
            tried[i] = observers[(int)(i * all / tried.Length)];
        }

        _chunksToTryIndoors = tried.Length < 1000 ? _chunksToTryIndoors : 0;
        ReadOnlySpan<int> owners = new SceneBuildings(scene).Around(tried);
        if (owners.IndexOfAnyExcept(-1) is >= 0 and int first)
        {
            _chunksToTryIndoors = 0;
            int inside = owners.Length - owners.Count(-1);
            string name = string.Concat(scene.ObjectName(owners[first]).Take(60).Where(c => !char.IsControl(c)));
            job.Note(
                $"observer {job.Stats.Observers + (first * all / tried.Length)} is inside the building \"{name}\", "
                    + (scene.HasHeights ? "which is taken to have no roof" : "whose walls hide all else")
                    + (inside > 1 ? $"; {inside} of {tried.Length} that were tried are inside buildings" : ""));
        }
    }

    private void WarnOfDegrees(string sign)
    {
        _mayBeDegrees = false;
        job.Warn(
            $"{sign}; if it is in longitude and latitude, add --units degrees to measure in metres, or else confirm "
                + "with --units planar");
    }

    private void CheckWidth()
    {
        var box = scene.Bounds;

        // GeoJSON is in degrees unless it says otherwise, but a plan of a room has small coordinates too.
        bool mayBePlan = scene.CoordinateSystem is null && !AreUnitsGiven(job);
        const string IfPlan = "if it is a plan and not longitude and latitude, add --units planar";

        // A degree of longitude shrinks by tan(latitude) for each radian north, and north turns by sin(latitude) for
        // each radian east.
        double latitude = double.DegreesToRadians(Math.Min(Math.Max(Math.Abs(box.MinY), Math.Abs(box.MaxY)), 89.999));
        if (double.DegreesToRadians(Math.Max(box.Height * Math.Tan(latitude), box.Width * Math.Sin(latitude)))
            > ScaleTolerance)
        {
            job.Warn(
                $"the scene spans {box.Width:0.###} by {box.Height:0.###} degrees, too wide for one local scale, so "
                    + "long distances and bearings may be off by over 1%; project it to metres"
                    + (mayBePlan ? $"; {IfPlan}" : ""));
        }
        else if (mayBePlan && Side >= 0.5)
        {
            job.Warn($"the scene is read as {box.Width:0.###} by {box.Height:0.###} degrees; {IfPlan}");
        }
    }

    private static bool AreUnitsGiven(Job job) => job.SceneInput?.Options.Units is not null;

    /// <summary>How far a point is outside a box along either axis; not above 0 inside.</summary>
    private static double Gap(Bounds box, double x, double y) =>
        double.MaxNative(double.MaxNative(box.MinX - x, x - box.MaxX), double.MaxNative(box.MinY - y, y - box.MaxY));
}
