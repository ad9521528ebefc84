using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

/// <summary>What every command shares: -o, --threads, --memory, --stats and examples.</summary>
internal abstract class ToolCommand(string name, string description, string[] extensions) : Command(name, description)
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = $"Write a file, whole or not at all: {string.Join(", ", extensions)}",
    };
    private readonly Option<string> _threads =
        Values.Option("--threads", "N", "The most threads to use [default: all]");
    private readonly Option<string> _memory = Values.Option(
        "--memory",
        "SIZE",
        "Refuse to build more than this in all, such as 500MB or 4GB [default: most of what is available]");
    private readonly Option<bool> _stats = new("--stats")
    {
        Description = "End standard error with sizes and times as a line of JSON",
        Arity = ArgumentArity.Zero,
    };

    public abstract string[] Examples { get; }

    public void Execute(ParseResult call, Terminal terminal)
    {
        using var job = new Job(call, terminal)
        {
            Threads = (int?)call.Whole(_threads, 1, int.MaxValue),
            MemoryLimit = call.Size(_memory) ?? MemoryLimitException.DefaultLimit,
            OutputPath = OutputPath(call),
        };
        using var collector = call.GetValue(_memory) is null ? null : new GarbageWatch(job.MemoryLimit);
        try
        {
            Run(job);
        }
        catch (IOException e) when (e is not (InputException or IndexFileException) && !Terminal.IsClosedPipe(e)
            && job.OutputFile is { } file)
        {
            throw file.Failure(e);
        }
        catch (MemoryLimitException e) when (job.SceneInput is { } scene)
        {
            throw LimitException.OfMemory(scene, e);
        }
        catch (Exception e) when (e.GetBaseException() is ConflictException refused)
        {
            throw job.Refusal(refused.Conflict);
        }

        job.OutputFile?.Commit();
        if (call.GetValue(_stats))
        {
            job.Progress.WriteLine(job.Stats.ToJson());
        }
    }

    /// <summary>Called last in a constructor, so that help lists a command's own options first.</summary>
    protected void AddCommonOptions()
    {
        // A command that writes no file runs until it is stopped, and so has no totals either.
        _output.Hidden = _stats.Hidden = extensions.Length == 0;
        Add(_output);
        Add(_threads);
        Add(_memory);
        Add(_stats);
    }

    protected abstract void Run(Job job);

    private string? OutputPath(ParseResult call) => call.GetValue(_output) switch
    {
        null or "-" or "/dev/stdout" => null,
        _ when extensions.Length == 0 => throw new UsageException($"{Name} writes no file; leave out -o"),
        var path when extensions.Contains(Path.GetExtension(path).ToLowerInvariant()) => path,

        // Perhaps a pipe or a device, such as /dev/null, which only opening it tells.
        var path when !Path.HasExtension(path) && File.Exists(path) => path,
        var path when OperatingSystem.IsWindows() && path.Equals("NUL", StringComparison.OrdinalIgnoreCase) => path,
        var path => throw new UsageException(
            $"{Name} cannot write \"{path}\"; end the name in {string.Join(" or ", extensions)}"),
    };
}
