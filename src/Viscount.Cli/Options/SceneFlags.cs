using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>The SCENE argument and the reading options.</summary>
internal sealed class SceneFlags
{
    private readonly Argument<string> _scene = new("SCENE")
    {
        Description = "A CSV, GeoJSON, WKT, Shapefile, GeoPackage, GeoParquet, OpenStreetMap, GPX, DXF, "
            + "CityJSON, Universal VTT, Foundry, terrain or index file, or - for standard input with --from",
    };
    private readonly Option<string> _from =
        Values.Option("--from", Values.Names<FileFormat>(), "The scene's format [default: by extension or content]");
    private readonly Option<string> _id =
        Values.Option("--id", "FIELD", "The property or column that names objects [default: their position from 0]");
    private readonly Option<string> _layer =
        Values.Option("--layer", "NAME", "The layer of a GeoPackage, a zip archive or a drawing; a Foundry level");
    private readonly Option<string> _units =
        Values.Option("--units", Values.Names<Units>(), "What the coordinates measure [default: as the file says]");
    private readonly Option<string> _doors =
        Values.Option("--doors", "as-saved|open|closed", "The state of a game map's doors [default: as-saved]");
    private readonly Option<string> _snap =
        Values.Option("--snap", "D", "Heal gaps and stubs up to this distance, such as 0.01 or 1cm");
    private readonly Option<bool> _hatches =
        new("--hatches") { Description = "Read the outlines of a drawing's hatches, even where it has other lines" };
    private readonly Option<string> _clip = Values.Option(
        "--clip", "X0,Y0,X1,Y1", "Keep only the objects that touch this box, in the scene's coordinates");

    private readonly Option<string> _unit = Values.Option(
        "--scene-unit", "LENGTH", "How long one unit of a plan is, such as 1ft or 10m [default: as the file says]");

    private readonly Option<string> _canopies = Values.Option(
        "--canopies", "open|solid", "Whether OpenStreetMap's canopies and raised buildings block [default: open]");

    private readonly HeightFlags _heights;
    private readonly BlockingFlags? _blocking;

    public SceneFlags(Command command, HeightUse heights = HeightUse.WallsAndEye, bool switchesWalls = true)
    {
        command.Add(_scene);
        command.Add(_from);
        command.Add(_id);
        command.Add(_layer);
        command.Add(_units);
        command.Add(_unit);
        command.Add(_clip);
        command.Add(_canopies);
        command.Add(_doors);
        _blocking = switchesWalls ? new(command) : null;
        command.Add(_hatches);
        command.Add(_snap);
        _heights = new(command, heights);
    }

    public Input Open(Job job)
    {
        _heights.Ask(job);
        string path = job.Call.GetRequiredValue(_scene);
        var format = job.Call.Member<FileFormat>(_from);
        var (units, doors, snap) =
            (job.Call.Member<Units>(_units), job.Call.Member<Doors>(_doors), job.Call.Length(_snap, mayBeZero: true));
        var (stream, options) = job.Open(path);
        if (path == "-" && format is null && !InputFile.IsIndex(ref stream, options))
        {
            throw new UsageException($"a scene on standard input needs its format; add --from {_from.HelpName}");
        }

        var input = new Input(stream, options with
        {
            Format = format ?? options.Format,
            IdField = job.Call.GetValue(_id),
            Layer = job.Call.GetValue(_layer),
            Units = units,
            Doors = doors ?? Doors.AsSaved,
            SnapLength = snap,
            SceneUnit = job.Call.Length(_unit) is not { } unit ? null
                : unit.Value * (unit.MetresPerUnit ?? 1) is >= 1e-30 and <= 1e30 ? unit
                : throw new UsageException($"{_unit.Name} must be from 1e-30 to 1e30 metres"),
            Clip = job.Call.Rectangle(_clip),
            SolidCanopies = job.Call.Choice(_canopies) == 1,
            Hatches = job.Call.GetValue(_hatches),
        });
        input = _blocking?.AddTo(input, job) ?? input;
        return _heights.AddTo(input, job);
    }
}
