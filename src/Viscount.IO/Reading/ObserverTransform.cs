using System.Globalization;
using Viscount.IO.Coordinates;
using Viscount.IO.Csv;
using Viscount.IO.Features;
using Viscount.IO.Json;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Brings the points of a file into a scene's coordinate system, or refuses them.</summary>
internal sealed class ObserverTransform(Source input, FeatureReader reader, Scene scene)
{
    private readonly Crs? _target = SceneUnits.PlaceOf(scene);
    private bool _hasStarted;

    // The system that the file had named by its first point, and the transformation from it, if any.
    private Crs? _named;
    private Transformation? _from;
    private Point _first;

    public Point Apply(Point point)
    {
        if (!_hasStarted)
        {
            (_hasStarted, _first, _named) = (true, point, reader.NamedSystem);
            _from = Choose(input.Warn);
        }

        CheckSystem();
        var moved = _from?.Apply(point) ?? point;
        return _from is not null && !moved.IsInRange
            ? throw input.Error(
                reader.Place,
                string.Create(CultureInfo.InvariantCulture, $"{point.X},{point.Y} in {_from.From.Label} has no place ")
                    + $"in {_target!.Label}; check the system, and that x is the longitude or easting")
            : scene.Units == Units.Degrees ? OnScenesSide(moved) : moved;
    }

    /// <summary>Refuses a file that names its system only after points that were then read wrongly.</summary>
    public void CheckSystem()
    {
        if (!_hasStarted || ReferenceEquals(reader.NamedSystem, _named))
        {
            return;
        }

        _named = reader.NamedSystem;
        var from = Choose(_ => { });
        if (from is null ? _from is not null : _from?.From.Agrees(from.From) != true)
        {
            throw input.Error(
                null,
                $"it names its coordinate system, {_named?.Label}, only after some observers; name it before them, or "
                    + "with --observers-crs");
        }
    }

    /// <summary>The transformation into the scene's system, or null to take coordinates as they are.</summary>
    private Transformation? Choose(Action<string> warn)
    {
        var from = _named is { IsLocal: false } ? _named : null;
        if (from is not null && reader.FallbackSystem?.Agrees(from) == false)
        {
            warn($"the file names its own system, {from.Label}, so {reader.FallbackSystem.Label} is not used");
        }

        bool isLonLat = Math.Abs(_first.X) <= 360 && Math.Abs(_first.Y) <= 90;
        if (_target is null)
        {
            if (from is { IsGeographic: true } && isLonLat && !SceneUnits.CanBeDegrees(scene, 360) && !IsNear(_first))
            {
                throw input.Error(
                    null,
                    $"the observers are in longitude and latitude ({from.Label}), but the scene is not and names no "
                        + "coordinate system; name it in a .prj file beside the scene, or convert the observers to it");
            }

            if (from is not null && from.Name != scene.CoordinateSystem)
            {
                warn($"the scene names no coordinate system, so it is taken to be in the observers', {from.Label}");
            }

            return null;
        }

        bool isAssumed = from is null;
        if (from is null)
        {
            // GeoJSON is on WGS 84 by its standard. A table's longitude and latitude say nothing of their datum.
            if (reader.Units != Units.Degrees || !isLonLat || (!_target.IsGeographic && IsNear(_first)))
            {
                return null;
            }

            if (_target.IsInDegrees && _target.Datum != Crs.Wgs84Datum && reader is not GeoJsonReader)
            {
                warn($"longitude and latitude are taken to be in the scene's {_target.Label}, not WGS 84; confirm "
                    + "with --observers-crs");
                return null;
            }

            from = Crs.Wgs84;
        }

        if (from.Agrees(_target))
        {
            return null;
        }

        string source = isAssumed ? $"longitude and latitude, taken as {from.Label}," : from.Label;
        var place = _target.RoughPlace(scene.MainBounds.Middle) ?? default;
        var found = Transformation.Between(from, _target, place) ?? throw Refusal(from, _target, source, isAssumed);
        warn($"the observers are transformed from {source} to the scene's {_target.Label}{found.Caveats}");
        return found;
    }

    private InputException Refusal(Crs from, Crs target, string source, bool isAssumed)
    {
        string reason = from.Datum is null || target.Datum is null ? "one of which is not known here"
            : !from.IsComputed || !target.IsComputed ? "one of whose projections is not computed here"
            : "between whose datums no shift is known at this place";
        return input.Error(
            null,
            $"the observers are in {source} and the scene is in {target.Label}, {reason}; "
            + (isAssumed ? "name their system with --observers-crs, or " : "")
            + Remedy(from.Identifier, target.Identifier));
    }

    /// <summary>A command is advised only where it will run as it stands.</summary>
    private string Remedy(string? from, string? to)
    {
        if (from is null || to is null)
        {
            return "convert them to the scene's system with GDAL or a GIS";
        }

        string convert = $"run ogr2ogr -s_srs {from} -t_srs {to} converted.gpkg \"{input.Name}\"";
        bool isPlainFile = File.Exists(input.Name) && !input.Name.AsSpan().ContainsAny("\"$`");
        return (isPlainFile ? Path.GetExtension(input.Name).ToLowerInvariant() : "") switch
        {
            ".geojson" or ".shp" => $"{convert} and use that file",
            ".csv" when reader is CsvReader { CoordinateHeadings: [var x, var y] }
                && $"{x}{y}".All(c => char.IsAsciiLetterOrDigit(c) || c == '_') =>
                $"{convert} -oo X_POSSIBLE_NAMES={x} -oo Y_POSSIBLE_NAMES={y} and use that file",
            _ => string.Create(
                CultureInfo.InvariantCulture,
                $"run echo {_first.X} {_first.Y} | gdaltransform -s_srs {from} -t_srs {to} -output_xy and use its ")
                + "answer, likewise for each point",
        };
    }

    /// <summary>Whether a point is within the scene's own size of it.</summary>
    private bool IsNear(Point point)
    {
        var box = scene.Bounds;
        double side = Math.Max(box.Width, box.Height);
        return point.X >= box.MinX - side && point.X <= box.MaxX + side
            && point.Y >= box.MinY - side && point.Y <= box.MaxY + side;
    }

    /// <summary>A longitude and that plus or minus 360 are one place; picks the one that is by the scene.</summary>
    private Point OnScenesSide(Point point)
    {
        double fromMiddle = point.X - ((scene.Bounds.MinX + scene.Bounds.MaxX) / 2);
        var turned = new Point(point.X - Math.CopySign(360, fromMiddle), point.Y);
        return Math.Abs(fromMiddle) > 180 && Math.Abs(point.X) <= 360 && IsNear(turned) ? turned : point;
    }
}
