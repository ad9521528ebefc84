namespace Viscount.Bench.Paper;

/// <summary>One way to answer, measured on ever larger scenes of one kind until it passes a limit.</summary>
/// <param name="name">Its name in the rows.</param>
/// <param name="layout">The layout of the paper's sample, or null for the exact count.</param>
/// <param name="plan">The limits.</param>
/// <param name="piecesExponent">Each target of regions is cut into n to this power pieces, rounded.</param>
internal sealed class CostSeries(string name, Layout? layout, Plan plan, double piecesExponent = 0)
{
    private const int CheckedObservers = 16;

    private readonly ProcessorBudget _budget = new(TimeSpan.FromSeconds(plan.Seconds));

    public string Name => name;

    public string Legend =>
        layout != Viscount.Layout.Regions ? name
            : piecesExponent == 0 ? $"{name}, ℓ = 1"
            : $"{name}, ℓ = n^{piecesExponent}";

    public Layout? Layout => layout;

    public List<Cost> Costs { get; } = [];

    /// <summary>Why the series has ended before the largest scene, or null.</summary>
    public string? Stop { get; private set; }

    private long MemoryLimit => plan.Megabytes * 1_000_000L;

    public int? Pieces(int n) =>
        layout == Viscount.Layout.Regions ? (int)Math.Round(Math.Pow(n, piecesExponent)) : null;

    /// <summary>Measures the next size, or else sets <see cref="Stop"/> and gives null.</summary>
    public Cost? Measure(Workload workload)
    {
        // Collect the last build's garbage, so that it adds to neither the memory nor the time of this one.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        try
        {
            Costs.Add(layout is { } sampled ? Sample(workload, sampled) : Count(workload));
            return Costs[^1];
        }
        catch (OperationCanceledException)
        {
            Stop = $"builds would pass {plan.Seconds} s";
        }
        catch (MemoryLimitException e)
        {
            Stop = $"would pass {e.LimitBytes / 1e6:F0} MB";
        }

        return null;
    }

    private Cost Count(Workload workload)
    {
        var visibility = _budget.Spend(cancellation =>
        {
            var made = new Visibility(workload.Scene, new() { MemoryLimit = MemoryLimit });
            made.Prepare(cancellation);
            return made;
        });
        return new(
            workload.Scene.Segments.Length,
            null,
            visibility.Bytes,
            _budget.Latest.TotalSeconds,
            Latency.Measure(workload.Observers, p => visibility.Count(p)).Mean);
    }

    // A layout that is asked for by name tests each target itself, also where the sample is the whole scene.
    private Cost Sample(Workload workload, Layout sampled)
    {
        var (scene, n) = (workload.Scene, workload.Scene.Segments.Length);
        var options = new SampleOptions
        {
            Samples = SampleOptions.PaperSamples(n),
            Layout = sampled,
            Pieces = Pieces(n) ?? 1,
            MemoryLimit = MemoryLimit,
            Threads = 1,
        };
        var estimator = _budget.Spend(cancellation => Estimator.Build(scene, options, cancellation: cancellation));
        RequireRightAnswers(workload, estimator);
        return new(
            n,
            estimator.Sample.Count,
            estimator.Bytes,
            _budget.Latest.TotalSeconds,
            Latency.Measure(workload.Observers, p => estimator.Estimate(p).Ratio).Mean);
    }

    private void RequireRightAnswers(Workload workload, Estimator estimator)
    {
        var sweep = new Visibility(workload.Scene, new() { Targets = estimator.Sample, Engine = Engine.Sweep });
        foreach (var observer in workload.Observers.Take(CheckedObservers))
        {
            var (hits, seen) =
                (Math.Round(estimator.Estimate(observer).Ratio * estimator.Sample.Count), sweep.Count(observer));
            if (hits != seen)
            {
                throw new BenchmarkException(
                    $"On {workload.Name} at {observer}, {name} finds {hits} sampled targets seen, and the sweep "
                        + $"{seen}.");
            }
        }
    }

    /// <summary>The figures at one size. The build's time is processor time.</summary>
    public sealed record Cost(int N, int? Samples, long Bytes, double BuildSeconds, double Microseconds);
}
