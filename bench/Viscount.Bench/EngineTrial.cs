namespace Viscount.Bench;

/// <summary>One engine's counts on one thread: its figures, or why there are none.</summary>
internal sealed record EngineTrial(string Engine, Stats? Stats, string? Failure)
{
    public const string Method = "Each engine answers as many of the same observers as take it about half a second, on "
        + "one thread. A run is stopped after 20 s.";

    private const double AimSeconds = 0.5;
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Measures on a given number of the first observers, or else on as many as the engine has time for.
    /// </summary>
    public static EngineTrial Run(Tool tool, Workload workload, string engine, int? observers = null)
    {
        Stats Count(int first, int runs) =>
            (tool with { Runs = runs, Limit = Limit }).Query("count", workload, 1, first, "--engine", engine);
        try
        {
            return new(
                engine,
                Count(observers ?? Fit(workload.Observers.Length, first => Count(first, 1).QueryS), tool.Runs),
                null);
        }
        catch (TimeoutException e)
        {
            return new(engine, null, e.Message);
        }
        catch (BenchmarkException e) when (e.Message.Contains("memory limit", StringComparison.Ordinal))
        {
            return new(engine, null, "over the memory limit");
        }
    }

    /// <summary>Warm-up makes a short trial look slow, so the count grows until a trial really lasts.</summary>
    private static int Fit(int most, Func<int, double> seconds)
    {
        int count = Math.Min(4, most);
        while (count < most && seconds(count) is < AimSeconds / 2 and double took)
        {
            count = (int)Math.Min(count * AimSeconds / took, most);
        }

        return count;
    }
}
