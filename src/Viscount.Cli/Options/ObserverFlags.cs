using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>The two ways to give observers.</summary>
internal sealed class ObserverFlags
{
    private readonly Option<string[]> _at =
        new("--at") { HelpName = "X,Y", Description = "An observer; repeat for more", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _file = Values.Option(
        "--observers", "FILE", "Observers as CSV x,y or as points in any scene format; - for standard input");

    public ObserverFlags(Command command)
    {
        command.Add(_at);
        command.Add(_file);
    }

    public bool AreGiven(Job job) => job.Call.FirstGiven([_at, _file]) is not null;

    /// <summary>
    /// Opens the observers. Their views start from the flags, which are null for a command that takes none.
    /// </summary>
    public ObserverFeed Open(Job job, PartialView? flags = null) => (job.Call.GetValue(_at) ?? [],
        job.Call.GetValue(_file)) switch
    {
        ([], null) => throw new UsageException("there are no observers; add --at X,Y or --observers FILE"),
        ([], { } path) => new(job.Open(path), flags),
        (var points, null) => new(Array.ConvertAll(points, text => Values.Point(_at, text)), flags),
        _ => throw new UsageException("--at and --observers are both given; use one of them"),
    };
}
