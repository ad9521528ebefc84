namespace Viscount.Bench;

/// <summary>Runs the viscount program as a user does, so that its times include the warm-up of a new process.</summary>
/// <param name="Program">The program, or null for the repository's Release build.</param>
/// <param name="Runs">How many runs each median is taken from.</param>
internal sealed record Tool(string? Program, int Runs)
{
    /// <summary>A run that lasts longer is stopped, with a <see cref="TimeoutException"/>.</summary>
    public TimeSpan? Limit { get; init; }

    /// <summary>Times a command, such as <c>count</c>, on the first of a workload's observers, or on all.</summary>
    public Stats Query(
        string command, Workload workload, int threads = 1, int observers = int.MaxValue, params string[] options) =>
        Measure([
            command, workload.SceneFile, "--observers", workload.ObserversFile(observers), "--threads", $"{threads}",
            "-o", Paths.Scratch("answers.csv"), .. options,
        ]);

    /// <summary>Times any call that takes <c>--stats</c>.</summary>
    public Stats Measure(params string[] arguments)
    {
        var runs = Enumerable.Range(0, Runs).Select(_ => Run([.. arguments, "--stats"]));
        return Stats.Median([.. runs.Select(run => Stats.FromLastLine(run.Error) with { PeakBytes = run.PeakBytes })]);
    }

    /// <summary>Runs the program once.</summary>
    public ChildProcess Run(params string[] arguments)
    {
        string program =
            Program ?? Path.GetFullPath("src/Viscount.Cli/bin/Release/net10.0/Viscount.Cli.dll", Paths.Root);
        string[] start = program.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? ["dotnet", program] : [program];
        return ChildProcess.Run([.. start, .. arguments], Limit);
    }
}
