using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>How to read a file of observers or of paths: its layer, its columns and its coordinate system.</summary>
internal sealed class PlaceFlags
{
    public PlaceFlags(Command command)
    {
        command.Add(Layer);
        command.Add(Xy);
        command.Add(Crs);
    }

    public Option<string> Layer { get; } = Values.Option(
        "--observers-layer", "NAME", "The observers' layer in a GeoPackage, a zip archive or a drawing");

    public Option<string> Xy { get; } = Values.Option(
        "--xy", "COLUMN,COLUMN", "The columns of the observers' x and y [default: by their headings]");

    public Option<string> Crs { get; } = Values.Option(
        "--observers-crs", "CODE", "The observers' coordinate system, such as EPSG:4326, where their file names none");

    public Input AddTo(Input input, Job job)
    {
        var options = input.Options with { Layer = job.Call.GetValue(Layer), CoordinateColumns = Columns(job) };
        string? system = job.Call.GetValue(Crs);
        try
        {
            return input with { Options = options with { CoordinateSystem = system } };
        }
        catch (ArgumentException)
        {
            throw new UsageException($"{Crs.Name} cannot be \"{system}\"; give a code such as EPSG:4326, or WKT");
        }
    }

    private (string, string)? Columns(Job job) =>
        job.Call.GetValue(Xy) is not { } text ? null
        : text.Split(',', StringSplitOptions.TrimEntries) is [{ Length: > 0 } x, { Length: > 0 } y] && x != y ? (x, y)
        : throw new UsageException(
            $"{Xy.Name} cannot be \"{text}\"; name two columns with a comma between them, such as easting,northing");
}
