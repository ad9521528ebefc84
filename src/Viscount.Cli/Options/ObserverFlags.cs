using System.CommandLine;
using System.Text;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>The two ways to give observers, and how to read them.</summary>
internal sealed class ObserverFlags
{
    private readonly Option<string[]> _at =
        new("--at") { HelpName = "X,Y", Description = "An observer; repeat for more", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _file = Values.Option(
        "--observers", "FILE", "Observers as CSV x,y or as points in any scene format; - for standard input");
    private readonly Option<string> _step = Values.Option(
        "--step", "D", "Take an observer every D along the file's lines, such as 10m; a cone looks along the line");
    private readonly Option<bool> _lightRanges =
        new("--light-ranges") { Description = "Limit each light of a game map to its own range" };

    public ObserverFlags(Command command)
    {
        command.Add(_at);
        command.Add(_file);
        command.Add(_step);
        Places = new(command);
        command.Add(_lightRanges);
    }

    public PlaceFlags Places { get; }

    /// <summary>The options that a file of paths does not share.</summary>
    public Option[] Own => [_at, _file, _step, _lightRanges];

    public bool AreGiven(Job job) =>
        job.Call.FirstGiven([_at, _file, _step, Places.Layer, Places.Xy, Places.Crs]) is not null;

    /// <summary>
    /// Opens the observers. Their views start from the flags, which are null for a command that takes none.
    /// </summary>
    public ObserverFeed Open(Job job, Limits? flags = null) => (job.Call.GetValue(_at) ?? [],
        job.Call.GetValue(_file)) switch
    {
        ([], null) => throw new UsageException("there are no observers; add --at X,Y or --observers FILE"),
        ([], { } path) => new(job, WithOptions(job, job.Open(path)), flags),
        (var points, null) => At(job, Array.ConvertAll(points, text => Values.Point(_at, text)), flags),
        _ => throw new UsageException("--at and --observers are both given; use one of them"),
    };

    private ObserverFeed At(Job job, Point[] points, Limits? flags)
    {
        if (job.Call.FirstGiven([_step, Places.Layer, Places.Xy, _lightRanges]) is { } option)
        {
            throw new UsageException($"{option} is for a file of observers; use {_file.Name} FILE, or leave it out");
        }

        if (job.Call.GetValue(Places.Crs) is null)
        {
            return new(job, points, flags);
        }

        // Observers are transformed as they are read, so these are read as a table.
        byte[] table = Encoding.UTF8.GetBytes(string.Concat(points.Select(point => $"{point.X},{point.Y}\n")));
        var options = job.ReadOptions with { Name = _at.Name, Format = FileFormat.Csv };
        return new(job, WithOptions(job, new(new MemoryStream(table), options)), flags);
    }

    private Input WithOptions(Job job, Input input) => Places.AddTo(
        input with
        {
            Options = input.Options with
            {
                LightRanges = job.Call.GetValue(_lightRanges),
                Step = job.Call.Length(_step),
            },
        },
        job);
}
