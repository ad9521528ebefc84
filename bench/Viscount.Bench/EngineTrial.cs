namespace Viscount.Bench;

/// <summary>One engine's counts on one thread: its figures, or why there are none.</summary>
internal sealed record EngineTrial(string Engine, Stats? Stats, string? Failure)
{
    public const string Method = "Each engine answers as many of the same observers as take it about half a second, on "
        + "one thread. A run is stopped after 20 s.";

    private const double AimSeconds = 0.5;
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(20);

    /// <summary>Measures on the first observers: a given number, or as many as take half a second.</summary>
    public static EngineTrial Run(Tool tool, Workload workload, string engine, int? observers = null, int least = 4)
    {
        Stats Count(int first, int runs) =>
            (tool with { Runs = runs, Limit = Limit }).Query("count", workload, 1, first, "--engine", engine);
        try
        {
            int count = observers
                ?? ObserversForAim(least, workload.Observers.Length, first => Count(first, 1).QueryS);
            return new(engine, Count(count, tool.Runs), null);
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

    /// <summary>Warm-up makes a short trial look slow, so the count grows until a trial is long enough.</summary>
    private static int ObserversForAim(int least, int most, Func<int, double> seconds)
    {
        int count = Math.Min(least, most);
        while (count < most && seconds(count) is < AimSeconds / 2 and double took)
        {
            count = (int)Math.Min(count * AimSeconds / took, most);
        }

        return count;
    }
}
