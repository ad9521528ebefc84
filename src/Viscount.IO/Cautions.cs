namespace Viscount.IO;

/// <summary>Warns, once each, of answers that are exact for the input but probably not what was meant.</summary>
/// <remarks>Not thread-safe.</remarks>
/// <param name="scene">The scene.</param>
/// <param name="options">Who is warned, and in what style. Units that they give are not doubted.</param>
public sealed class Cautions(Scene scene, ReadOptions options)
{
    /// <summary>An observer is far outside from this many of the scene's longer sides.</summary>
    private const double Far = 10;

    /// <summary>The share by which the local scale may be off across a scene.</summary>
    private const double ScaleTolerance = 0.01;

    /// <summary>The most degrees across a scene that is suspected of being in longitude and latitude.</summary>
    private const double FewDegrees = 10;

    private bool _hasWarnedOfPlace = scene.Segments.IsEmpty;
    private bool _hasWarnedOfVoids = scene.Ground?.Terrain is null;
    private bool _hasCheckedScale = scene.Segments.IsEmpty;
    private bool _isStretchUneven =
        scene.MetresPerUnitAt(new(0, scene.Bounds.MinY)) / scene.MetresPerUnitAt(new(0, scene.Bounds.MaxY))
            is < 1 - (2 * ScaleTolerance) or > 1 + (2 * ScaleTolerance);
    private bool _mayBeDegrees = scene is { MetresPerUnit: null, Segments.IsEmpty: false } && options.Units is null
        && scene.Bounds is { MinX: >= -180, MaxX: <= 360, MinY: >= -90, MaxY: <= 90 }
        and { Width: <= FewDegrees, Height: <= FewDegrees };

    private double Side => Math.Max(scene.Bounds.Width, scene.Bounds.Height);

    /// <summary>Checks the views of some observers, of which there may be one for all.</summary>
    /// <param name="views">The views.</param>
    /// <param name="hasBareRange">Whether a range was given in the scene's own unit, and not converted to it.</param>
    public void CheckViews(ReadOnlySpan<View> views, bool hasBareRange)
    {
        bool isLimited = false;
        foreach (ref readonly var view in views)
        {
            isLimited |= view.IsLimited;
            if (hasBareRange)
            {
                CheckRange(view);
            }
            else
            {
                CheckConverted(view);
            }
        }

        if (scene.Units == Units.Degrees ? isLimited : hasBareRange)
        {
            CheckScale();
        }
    }

    /// <summary>Checks what a question will measure: lengths and angles, or heights against lengths.</summary>
    public void CheckQuestion(Traits question)
    {
        // The sky allows for a Mercator's scale.
        if ((question & (Traits.Isovist | Traits.Route)) != Traits.None
            || (question.HasFlag(Traits.Sky) && (scene.Units == Units.Degrees || _mayBeDegrees)))
        {
            CheckScale();
        }
    }

    /// <summary>Warns of a point that is far from the scene. A function names it by its position.</summary>
    public void CheckPlaces(ReadOnlySpan<Point> points, Func<int, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        CheckGround(points, name);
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
                Warn(
                    $"{name(i)} at {x},{y} is far outside the scene, which spans "
                        + $"{box.MinX},{box.MinY} to {box.MaxX},{box.MaxY}; {advice}");
            }
        }
    }

    /// <summary>Warns of a fill that is empty, or has left a building through a gap. Any other mask passes.</summary>
    public void CheckFill(MapMask mask)
    {
        ArgumentNullException.ThrowIfNull(mask);
        if (mask.Fill is { Count: <= 1 })
        {
            Warn("the fill gets nowhere from its point; check that this is on the floor, and that the cells are "
                + "smaller than the room");
        }
        else if (mask.Fill is { } fill && Repair.Leaks.Find(scene, fill) is var (gap, snap))
        {
            Warn(
                $"the fill leaks out of the building through a gap of {gap.Size:G3} at {gap.At.X},{gap.At.Y}; "
                    + (snap is null ? "close it in the plan" : $"add --snap {snap} to close it"));
        }
    }

    /// <summary>
    /// Warns of a link's end, or a place to count depths from, that is not in the cell of any node of a floor.
    /// </summary>
    public void CheckJoins(TargetPoints nodes, VgaOptions analysis)
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(analysis);
        if (nodes.Grid is not { } grid || (analysis.Links.Count == 0 && analysis.DepthFrom is null))
        {
            return;
        }

        long[] cells = Array.ConvertAll(nodes.Places.ToArray(), grid.CellAt);
        var places = analysis.Links.SelectMany((link, i) => new[] { (link.A, $"link {i}"), (link.B, $"link {i}") })
            .Concat(analysis.DepthFrom is { } from ? [(from, "--depth-from")] : []);
        if (places.FirstOrDefault(place => Array.BinarySearch(cells, grid.CellAt(place.Item1)) < 0)
            is (var (x, y), { } name))
        {
            Warn($"{name} is at {x},{y}, where there is no node, so the nearest one stands for it");
        }
    }

    private void CheckGround(ReadOnlySpan<Point> points, Func<int, string> name)
    {
        var (count, first) = (0, 0);
        for (int i = _hasWarnedOfVoids ? -1 : points.Length - 1; i >= 0; i--)
        {
            (count, first) = scene.IsOffTerrain(points[i]) ? (count + 1, i) : (count, first);
        }

        if (count > 0)
        {
            _hasWarnedOfVoids = true;
            Warn(
                $"{count} of {points.Length} places are over a void or off the terrain, where the ground is the "
                + $"nearest cell's (the first is {name(first)})");
        }
    }

    /// <summary>Warns of a range that dwarfs a scene which may be in degrees without saying so.</summary>
    private void CheckRange(View view)
    {
        if (_mayBeDegrees && view.Range is { } range && double.IsFinite(range) && range >= Far * Side)
        {
            WarnOfDegrees($"a range of {range} dwarfs the scene, which is {Side:G3} across");
        }
    }

    /// <summary>Warns of a range with a unit on a Mercator whose scale changes much from south to north.</summary>
    private void CheckConverted(View view)
    {
        if (_isStretchUneven && view.Range is not null)
        {
            _isStretchUneven = false;
            Warn(
                "ranges are converted at the middle of the scene, and a Mercator's scale is off by over 1% at its "
                    + "edges; project the scene to a local system");
        }
    }

    /// <summary>Called where distances or bearings are used.</summary>
    private void CheckScale()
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
        else if (scene.MetresPerUnitAt(scene.Bounds.Middle) is { } metres
            && Math.Abs((metres / scene.MetresPerUnit!.Value) - 1) > ScaleTolerance)
        {
            Warn(
                "bare distances and those in the output are in the units of a Mercator projection, which here are "
                    + $"about {metres:0.00} m; "
                    + (options.OptionStyle == OptionStyle.Flags ? "give lengths with a unit, as in 30m, or " : "")
                    + "project the scene to a local system");
        }
        else if (_mayBeDegrees && Side < 1 && scene.Bounds.Middle is var (x, y)
            && double.Hypot(x, y) > Math.Max(1, Far * Side))
        {
            WarnOfDegrees($"the scene is only {Side:G3} across, yet far from 0,0");
        }
    }

    private void WarnOfDegrees(string sign)
    {
        _mayBeDegrees = false;
        Warn(
            $"{sign}; if it is in longitude and latitude, add --units degrees to measure in metres, or else confirm "
                + "with --units planar");
    }

    private void CheckWidth()
    {
        var box = scene.Bounds;

        // GeoJSON is in degrees unless it says otherwise, but a plan of a room has small coordinates too.
        bool mayBePlan = scene.CoordinateSystem is null && options.Units is null;
        const string IfPlan = "if it is a plan and not longitude and latitude, add --units planar";

        // A degree of longitude shrinks by tan(latitude) for each radian north, and north turns by sin(latitude) for
        // each radian east.
        double latitude = double.DegreesToRadians(Math.Min(Math.Max(Math.Abs(box.MinY), Math.Abs(box.MaxY)), 89.999));
        if (double.DegreesToRadians(Math.Max(box.Height * Math.Tan(latitude), box.Width * Math.Sin(latitude)))
            > ScaleTolerance)
        {
            Warn(
                $"the scene spans {box.Width:0.###} by {box.Height:0.###} degrees, too wide for one local scale, so "
                    + "long distances and bearings may be off by over 1%; project it to metres"
                    + (mayBePlan ? $"; {IfPlan}" : ""));
        }
        else if (mayBePlan && Side >= 0.5)
        {
            Warn($"the scene is read as {box.Width:0.###} by {box.Height:0.###} degrees; {IfPlan}");
        }
    }

    private void Warn(string text) =>
        options.Warning?.Invoke($"{OptionNames.In(options.OptionStyle, text)}.");

    /// <summary>How far a point is outside a box along either axis; not above 0 inside.</summary>
    private static double Gap(Bounds box, double x, double y) =>
        double.MaxNative(double.MaxNative(box.MinX - x, x - box.MaxX), double.MaxNative(box.MinY - y, y - box.MaxY));
}
