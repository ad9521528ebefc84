using System.CommandLine;
using System.Diagnostics;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>One run of a command: its call, its limits, and the files that it has open.</summary>
internal sealed class Job(ParseResult call, Terminal terminal) : IDisposable
{
    private readonly List<Stream> _inputs = [];
    private readonly Dictionary<Traits, string> _names = [];
    private Traits _traits;
    private bool _readsStandardInput;

    public ParseResult Call => call;

    public ProgressBar Progress { get; } = new(terminal);

    public Stats Stats { get; } = new();

    public Reach Reach { get; } = new();

    /// <summary>Where the scene was read from, once it has been.</summary>
    public Input? SceneInput { get; set; }

    /// <summary>The scene, once it has been read.</summary>
    public Scene? Scene { get; set; }

    /// <summary>Not to be asked for until the scene has been read.</summary>
    public Cautions Cautions => field ??= new(Scene!, SceneInput!.Options);

    /// <summary>All that the call has asked for so far.</summary>
    public Traits Traits => _traits;

    /// <summary>What answers, once there is a scene.</summary>
    public Visibility? Visibility { get; set; }

    /// <summary>Whether the index's partition is to answer, until something is noted that keeps it from that.</summary>
    public bool ExpectsIndex { get; set; }

    /// <summary>The eye that the flags give, in the scene's unit, once that has been read.</summary>
    public double? Eye { get; set; }

    /// <summary>What every input is read with.</summary>
    public ReadOptions ReadOptions => new()
    {
        OptionStyle = OptionStyle.Flags,
        Warning = warning => Progress.WriteLine($"viscount: warning: {warning}"),
    };

    public required int? Threads { get; init; }

    /// <summary>How many threads will really run at once.</summary>
    public int Cores => Math.Min(Threads ?? int.MaxValue, Environment.ProcessorCount);

    public required long MemoryLimit { get; init; }

    /// <summary>The path given with -o, or null.</summary>
    public required string? OutputPath { get; init; }

    /// <summary>The format of <see cref="OutputPath"/>; CSV for standard output.</summary>
    public FileFormat Format => InputFile.FormatOf(OutputPath) ?? FileFormat.Csv;

    /// <summary>The unfinished file at <see cref="OutputPath"/>, once it is opened.</summary>
    public AtomicFile? OutputFile { get; private set; }

    /// <summary>The index file that the scene came from, once it is loaded; null for any other file.</summary>
    public SceneIndex? Index { get; set; }

    /// <summary>
    /// Adds to what the call asks for, and refuses it as soon as two parts conflict, which may be before a long read.
    /// </summary>
    /// <param name="traits">The question, the options or the scene.</param>
    /// <param name="name">What the call names one trait by, for the message.</param>
    public void Ask(Traits traits, string? name = null)
    {
        if (name is not null)
        {
            _names[traits] = name;
        }

        Conflict.Require(_traits |= traits);
    }

    /// <summary>A conflict in the call's own words. One-way walls are a fault of the input, and not the call.</summary>
    public Exception Refusal(Conflict conflict)
    {
        string problem = conflict.Describe(OptionStyle.Flags, _names.GetValueOrDefault(conflict.Subject));
        return conflict.Obstacle is Traits.OneWayWalls or Traits.NoCells
            ? new LimitException($"{SceneInput?.Name}: {problem}")
            : new UsageException(problem);
    }

    /// <summary>Does some of the answering, and counts its time apart from that of what it has to build.</summary>
    public T Answer<T>(Func<T> work)
    {
        var (start, builtBefore) = (Stopwatch.GetTimestamp(), Visibility!.BuildTime);
        try
        {
            return work();
        }
        finally
        {
            (Stats.Build, Stats.Bytes) = (Visibility.BuildTime, Visibility.Bytes);
            Stats.Query += Stopwatch.GetElapsedTime(start) - (Stats.Build - builtBefore);
        }
    }

    /// <summary>
    /// Opens a path, or standard input for "-". Inputs are opened before long work, so that a mistake shows at once.
    /// </summary>
    public Input Open(string path)
    {
        var options = ReadOptions;
        if (path == "-")
        {
            _readsStandardInput = _readsStandardInput
                ? throw new UsageException("only one input can be - (standard input); put the other in a file")
                : true;
            return new(terminal.Input, options with { Name = "standard input" });
        }

        _inputs.Add(
            path.Length > 0
                ? InputFile.Open(path)
                : throw new UsageException(
                    "the name of an input file is empty; give its path, or - for standard input"));
        if (OutputPath is not null && AtomicFile.Resolve(OutputPath) == AtomicFile.Resolve(path))
        {
            throw new UsageException($"-o {OutputPath} would overwrite an input; choose another name");
        }

        return new(_inputs[^1], options with { Name = path, Format = InputFile.FormatOf(path) });
    }

    public Stream OpenOutput()
    {
        if (OutputPath is null)
        {
            return terminal.Output;
        }

        OutputFile = new AtomicFile(OutputPath);
        return OutputFile.IsPipeOrDevice || Path.HasExtension(OutputPath)
            ? OutputFile.Stream
            : throw new UsageException($"-o {OutputPath} does not say what format to write; add an extension");
    }

    /// <summary>Keeps the progress bar out of the way of results.</summary>
    public void BeforeWriting()
    {
        if (OutputPath is null && terminal.OutputReachesScreen)
        {
            Progress.Clear();
        }
    }

    /// <summary>
    /// Tells of something that is probably not what was meant. The sentence comes without its full stop.
    /// </summary>
    public void Warn(string text) => Progress.WriteLine($"viscount: warning: {text}.");

    /// <summary>Tells how a call is answered. The sentence comes without its full stop.</summary>
    public void Note(string text) => Progress.WriteLine($"viscount: note: {text}.");

    public void Dispose()
    {
        Progress.Dispose();
        OutputFile?.Dispose();
        Index?.Dispose();
        _inputs.ForEach(input => input.Dispose());
    }
}
